// Turns the text of rows into numbers, and verdicts into text. `lib/formats/cdd/text-kernel.ts` is its host.
//
// Memory: the host lays out all buffers, above the table of powers, and passes their addresses. Rows are laid out as in
// `RowTable`. Invariant: a number is stored exactly, or it is left to the host.
export { countPlainLines, plainCount } from './lines';
export { initPowers, numberCount, scanNumbers } from './numbers';
export { commitRow, hasSplitRow, rowCount, scanRows } from './rows';
export { formatVerdicts } from './verdicts';
