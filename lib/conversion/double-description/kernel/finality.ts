// A ray that no pending row cuts off is final: it will be an extreme ray of the result.
import { sideOf } from './side';
import { finalRays, order, position, rays, testedRays } from './state';

/** Tests the oldest untested rays until `budget` products are spent or `limit` are final. Returns the budget left. */
export function testFinality(budget: f64, limit: i32): f64 {
  finalRays.length = 0;
  while (budget > 0 && finalRays.length < limit && testedRays < rays.length) {
    const ray = rays.at(testedRays++);
    if (ray.isDead) continue;
    let next = position;
    while (next < order.length && sideOf(ray, order.at(next)) >= 0) next++;
    budget -= next - position + 1;
    if (next < order.length) continue;
    ray.isFinal = true;
    finalRays.push(ray);
  }
  return budget;
}
