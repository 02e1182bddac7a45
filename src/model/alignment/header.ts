export { AlignmentHeader } from './alignment.js';
