// Turns the text of rows into numbers, and verdicts into text. `../text-kernel.ts` is its host.
//
// Memory: the host lays out all buffers, above the table of powers, and passes their addresses. Rows are laid out as in
// `RowTable`. Invariant: a number is stored exactly, or it is left to the host.
export { countPlainLines } from './lines';
export { initPowers, scanNumbers } from './numbers';
export { commitRow, scanRows } from './rows';
export { hasSplitRow, numberCount, plainCount, rowCount } from './state';
export { formatVerdicts } from './verdicts';
