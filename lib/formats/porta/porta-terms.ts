// The sums of PORTA's and PANDA's files, such as `x1 - 4/15x2 + 3`.
import { InputError, quote } from '../../runtime/errors.js';
import { type Coefficient, negated, parseCoefficient } from '../models/coefficients.js';

/** Signs, a number and a variable. There are no exponents, since `2e1` may be twice a variable. */
const TERM = / *([-+ ]*)(\d+(?:\.\d*)?(?: *\/ *\d+)?|\.\d+)? *(?:\* *)?([\p{L}_][^ +\-*]*)? */uy;

/** Visits each term. A constant has no name. The only blanks in the text are spaces. */
export function forEachTerm(
  text: string,
  file: string,
  line: number,
  visit: (value: Coefficient, name?: string) => void,
): void {
  const sum = text.trim();
  for (let at = 0; at < sum.length; at = TERM.lastIndex) {
    TERM.lastIndex = at;
    const match = TERM.exec(sum);
    if (!match || (!match[2] && !match[3]) || (at > 0 && !match[1]))
      throw new InputError(`${quote(sum.slice(at))} is not a term such as -4/15x2`, { file, line });
    const signs = match[1];
    const number = match[2] ?? '1';
    const size = parseCoefficient(number.includes(' ') ? number.replaceAll(' ', '') : number, file, line);
    let isNegative = false;
    for (let place = 0; place < signs.length; place++) if (signs[place] === '-') isNegative = !isNegative;
    visit(isNegative ? negated(size) : size, match[3]);
  }
}
