export { checkWholeNumbers } from '../../model/check-options.js';
