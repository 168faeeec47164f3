import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, Workspace, rowsOf } from '../support/command.js';

describe('the example of the README', () => {
  it('prints the corners of the cube', () => {
    const { stdout } = new Workspace().run([join(ROOT, 'data/cube.ine'), '-o', '-']);
    const signs = ['-1', '1'];
    expect(rowsOf(stdout)).to.eql(
      signs.flatMap((x) => signs.flatMap((y) => signs.map((z) => `1 ${x} ${y} ${z}`))),
    );
  });
});
