import { expect } from 'chai';
import { RowTable } from '../../../lib/algebra/numbers/row-table.js';
import { SearchField, coneKernels } from '../../../lib/conversion/double-description/cone-kernel.js';
import { Cone } from '../../../lib/conversion/double-description/cone.js';
import { ResourceError } from '../../../lib/runtime/errors.js';
import { Kernel } from '../../../lib/runtime/kernel-host.js';

describe('a kernel', () => {
  it('asks for less memory where a large reservation is refused', () => {
    const { Memory } = WebAssembly;
    const { module } = coneKernels.acquire();
    WebAssembly.Memory = function (limits) {
      if (limits.maximum > 8192) throw new RangeError('could not allocate memory');
      return new Memory(limits);
    };
    try {
      expect(() => new Kernel(module).memory.grow(8192)).to.throw(RangeError, /Maximum/i);
    } finally {
      WebAssembly.Memory = Memory;
    }
  });

  it('refuses more pairs than memory holds, whatever their size is modulo 2^32', () => {
    for (const count of [2 ** 28, 2 ** 29, 2 ** 30]) {
      const cone = new Cone(new RowTable(2), 2);
      cone.kernel.int32[(cone.exports.search.value + SearchField.pairCount) >>> 2] = count;
      expect(() => cone.exports.closeSearch()).to.throw(ResourceError);
    }
  });
});
