export { SequenceHeader } from './sequence.js';
