import { gzipSync } from 'node:zlib';

import { expect } from 'chai';

import { Workspace, body, expectFailure } from '../support/command.js';
import { cellSbml } from '../support/sbml.js';

describe('an SBML file', () => {
  const text = cellSbml();
  const space = new Workspace({
    'cell.xml': text,
    'cell.sbml.gz': gzipSync(text),
    'old.xml': text.replace('level3/version1/core', 'level2/version4'),
    'cuts.lp':
      'Minimize\n none:\nSubject To\n fast: grow <= 7.575\n slow: grow <= 7.5\nBounds\n grow free\nEnd\n',
  });

  it('is solved for its active objective', () => {
    expect(space.run(['cell.xml', '-o', '-']).stdout).to.contain('optimal_value : 303/20');
  });

  it('may be packed, piped, without its declaration, or one long line', () => {
    const long = text
      .replace('<listOfSpecies>', `<notes>${'words '.repeat(1e6)}</notes>$&`)
      .replaceAll('\n', ' ');
    const results = [
      space.run(['ranges', 'cell.sbml.gz']),
      ...[text, gzipSync(text), text.replace(/^.*/, '<!-- A cell -->'), long].map((input) =>
        space.run(['ranges'], { input }),
      ),
    ];
    for (const { stdout } of results)
      expect(stdout).to.equal('eat 0 101/10\nbuild 0 101/20\ngrow 0 303/40\nspill 0 101/10\n');
  });

  it('is a base for named cuts', () => {
    const verdicts = body(space.run(['cell.xml', '--external', 'cuts.lp', '-o', '-']).stdout);
    expect(verdicts.join('\n')).to.match(/^1 r:.* fast\n2 e:.* slow$/);
  });

  it('of another level gets one error', () => {
    expectFailure(space.run(['old.xml']), 2, /old\.xml:2: only SBML of level 3/);
  });
});
