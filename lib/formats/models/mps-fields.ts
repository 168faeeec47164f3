// The fixed columns of an MPS file, in which a name may have blanks.
import { splitWords } from '../words.js';

/** A kind, two names and a number. The number may run past its field. */
const FIRST_FIELDS = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}\S*)/;
/** A name and a number, which may run past its field too. */
const LAST_FIELDS = /^(.{8}) {2}(.{12}\S*)(.*)/;
const LAST_FIELDS_START = 39;
/** From here on, a punched card has its number. */
const CARD_NUMBER_START = 72;

/** The fields that are not empty, and any words after them. Undefined if some text lies between the fields. */
export function fixedFields(given: string): string[] | undefined {
  const hasCardNumber = given.length > CARD_NUMBER_START && given[CARD_NUMBER_START - 1] === ' ';
  const line = (hasCardNumber ? given.slice(0, CARD_NUMBER_START) : given).padEnd(CARD_NUMBER_START);
  const first = FIRST_FIELDS.exec(line);
  if (!first) return undefined;
  const fields = first.slice(1);
  const rest = line.slice(first[0].length).trimStart();
  if (rest !== '' && !rest.startsWith('$')) {
    const last =
      line.length - rest.length >= LAST_FIELDS_START && LAST_FIELDS.exec(line.slice(LAST_FIELDS_START));
    if (!last || first[0].length >= LAST_FIELDS_START) return undefined;
    fields.push(last[1], last[2], ...splitWords(last[3]));
  }
  return fields.map((field) => field.trim()).filter(Boolean);
}
