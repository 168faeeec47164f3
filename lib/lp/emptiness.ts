import { LinearProgram, orderedInequalities } from './linear-program.js';
import { finish } from '../steps.js';
import type { System } from '../system.js';

export function isEmpty(system: System): boolean {
  if (system.representation === 'V') return system.rows.count === 0;
  return finish(new LinearProgram(orderedInequalities(system)).solve()).status === 'infeasible';
}
