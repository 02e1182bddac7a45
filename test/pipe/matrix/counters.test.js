import { testRecipes } from './check.js';
import { RECIPES } from './recipes.js';

testRecipes(RECIPES.counters);
