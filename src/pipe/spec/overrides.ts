import type { Plan } from './plan.js';
import type { Settings } from './settings.js';

export function withOverrides(plan: Plan, overrides: Partial<Settings> | undefined): Plan {
  return { ...plan, settings: { ...plan.settings, ...overrides } };
}
