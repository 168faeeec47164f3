import { type Command, InvalidArgumentError, Option } from 'commander';

import { parseWhole } from '../lib/algebra/numbers/number-token.js';
import type { GeometryCommand } from '../streams/tools/geometry.js';
import { FILE_HELP, addComputing, decimalOption, formatOption, runs } from './subcommands.js';

/** The tools whose result is a polyhedron. */
const MAKERS = new Set([
  'project',
  'canonical',
  'polar',
  'transform',
  'difference',
  'minkowski',
  'intersect',
]);

/** A comma within brackets is a part of a name, as in x(1,2). */
function parseCoordinates(text: string): (number | string)[] {
  const words = text.split(/,(?![^([]*[)\]])/).map((word) => word.trim());
  if (words.includes(''))
    throw new InvalidArgumentError('It must be names or numbers from 1 with commas between, as in 1,4,corn.');
  return words.map((word) => parseWhole(word) ?? word);
}

function parseCount(text: string): number {
  const count = parseWhole(text);
  if (count === undefined || !Number.isSafeInteger(count))
    throw new InvalidArgumentError('It must be a whole number from 0.');
  return count;
}

/** For a result that is no polyhedron. */
function recordsOption(): Option {
  return formatOption(['cdd', 'ndjson'], ['csv']);
}

function toOption(): Option {
  return new Option('--to <kind>', 'the representation')
    .choices(['inequalities', 'generators'])
    .default('inequalities');
}

function pointsOption(): Option {
  return formatOption(['cdd', 'ndjson'], ['porta', 'npy', 'csv']);
}

function addGeometry(program: Command, name: GeometryCommand, description: string, fileCount = 1): Command {
  const command = addComputing(program, name, description);
  if (MAKERS.has(name)) command.addOption(formatOption(['cdd'])).addOption(decimalOption());
  if (fileCount === 2) command.argument('<first>', FILE_HELP);
  command.argument(fileCount === 2 ? '[second]' : '[file]', FILE_HELP, '-');
  return runs(command, async () =>
    (await import('../streams/tools/geometry.js')).runGeometry.bind(undefined, name),
  );
}

export function addGeometrySubcommands(program: Command): void {
  const annotate = [
    '--annotate',
    'print the polyhedron again, with the figures as comments, to go on in a pipe',
  ] as const;
  addGeometry(program, 'project', 'the minimal inequalities of a projection').requiredOption(
    '--onto <coordinates>',
    'those to keep, by name or by number from 1, as in 1,4,corn',
    parseCoordinates,
  );
  addGeometry(program, 'canonical', 'the minimal system in one normal form').addOption(toOption());
  const addMeasure = (name: GeometryCommand, description: string): Command =>
    addGeometry(program, name, description)
      .option(...annotate)
      .addOption(recordsOption());
  const relative = ['--relative', 'within the affine hull, for a flat set'] as const;
  addMeasure('volume', 'the exact volume')
    .option(...relative)
    .addOption(decimalOption());
  addMeasure('surface', 'the measure of the boundary').addOption(decimalOption());
  addMeasure('centroid', 'the centre of mass').addOption(decimalOption());
  addGeometry(program, 'ranges', 'the least and the greatest value of each coordinate')
    .addOption(recordsOption())
    .addOption(decimalOption());
  addMeasure('chebyshev', 'the largest ball inside').option(...relative);
  addMeasure('ellipsoid', 'the largest ellipsoid inside, in floating point');
  addGeometry(program, 'sample', 'uniform points, in floating point')
    .option('--count <n>', 'default: until the reader stops', parseCount)
    .option('--seed <s>', 'the same seed gives the same points; default: 0', parseCount)
    .addOption(pointsOption());
  addGeometry(program, 'lattice-points', 'the integer points')
    .option('--count', 'print only their number')
    .addOption(pointsOption());
  addGeometry(
    program,
    'nearest',
    'for each point of the second file, its squared distance and the nearest point of the first',
    2,
  )
    .option('--decimal', 'print the distance itself, and all in decimals')
    .addOption(recordsOption());
  addGeometry(program, 'polar', 'the y with x . y <= 1 for every x of the polyhedron');
  addGeometry(program, 'transform', 'the image or preimage under an affine map')
    .requiredOption('--map <path>', 'one row "t m1 ... md" for each new coordinate t + m1 x1 + ... + md xd')
    .option('--preimage', 'the points that the map sends into the polyhedron');
  addGeometry(program, 'difference', 'the Pontryagin difference: the x with x + second inside first', 2);
  addGeometry(
    program,
    'contains',
    'exit 0 if the second lies in the first; else exit 1 and print a point that does not',
    2,
  ).addOption(decimalOption());
  addGeometry(program, 'minkowski', 'the Minkowski sum of two polyhedra', 2);
  addGeometry(program, 'intersect', 'the intersection of two polyhedra', 2);
  addGeometry(program, 'info', 'dimension, boundedness, counts and f-vector')
    .option(...annotate)
    .option('--no-f-vector', 'leave out the f-vector, which visits every face');
  addGeometry(program, 'faces', 'each face, as the input rows that it has or lies on')
    .option('--dimension <k>', 'only the faces of this dimension', parseCount)
    .addOption(recordsOption());
  addGeometry(program, 'triangulate', 'simplices on the vertices that make up a polytope').addOption(
    recordsOption(),
  );
  addGeometry(program, 'delaunay', "the simplices of the points' Delaunay triangulation").addOption(
    recordsOption(),
  );
  const within = ['--within <polyhedron>', "clip Voronoi's cells to the polyhedron in this file"] as const;
  addGeometry(program, 'voronoi', "each point's Voronoi cell and its neighbours")
    .option(...within)
    .addOption(toOption())
    .addOption(recordsOption())
    .addOption(decimalOption());
  addGeometry(program, 'draw', 'a picture of a polyhedron in 2 or 3 dimensions')
    .addOption(
      new Option('--format <form>', 'default: svg, or off for a file named *.off').choices(['svg', 'off']),
    )
    .option('--delaunay', "the points' Delaunay triangulation, in the plane")
    .option('--voronoi', "the points' Voronoi diagram, in the plane")
    .option(...within)
    .option('--title <text>', "the caption; default: the file's name");
}
