import { toSparse } from '../../algebra/linear/modular.js';
import type { Vector } from '../../algebra/linear/vectors.js';
import type { SparseSystem } from '../../algebra/sparse-system.js';
import type { Weights } from '../dense/exact-basis.js';
import type { Minimizer, Proof } from '../proof.js';
import { type Pivoting, Session } from './session.js';
import { weightsOf, weightsOfContradiction } from './weights.js';

/** A session that takes and gives vectors of the model. Multipliers are worked out only for those who read them. */
export class ModelEngine implements Minimizer {
  private readonly session: Session;

  constructor(private readonly system: SparseSystem) {
    this.session = new Session(system);
  }

  *minimize(cost: Vector): Pivoting<Proof> {
    const { system, session } = this;
    const row = toSparse(cost);
    const answer = yield* session.minimize(session.model.targetOf(row));
    const { ids } = answer;
    if (answer.status === 'infeasible')
      return { status: 'infeasible', weights: weightsOfContradiction(system, ids) };
    if (answer.status === 'ray') return { status: 'ray', direction: session.vectorOf(answer), ids };
    let weights: Weights | undefined;
    return {
      status: 'optimal',
      point: session.vectorOf(answer),
      get weights() {
        return (weights ??= weightsOf(system, ids, row));
      },
    };
  }
}
