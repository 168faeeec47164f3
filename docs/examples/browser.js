// The script of browser.html: it draws a polytope as its rows cut it. Bundle it beside the page, as browser.bundle.js.
import { InputError, Polyhedron } from 'cddstream';

const STEP_MILLISECONDS = 900;
const [input, slider, button, output, figure] = ['textarea', 'input', 'button', 'output', 'figure'].map(
  (name) => document.querySelector(name),
);
let stages = [];
let timer;

/** The polyhedron after each step of the double description method, from the first cone on. */
function stagesOf(polyhedron) {
  const lines = polyhedron.computeLines();
  const dimension = polyhedron.ambientDimension;
  const rank = dimension - lines.length;
  const steps = [...polyhedron.computeIterations({ order: 'minindex', rays: true })];
  return steps.slice(Math.min(rank, steps.length - 1)).map(({ row, rays }) => {
    const [points, directions] = ['vertex', 'ray'].map((wanted) =>
      rays.filter(({ kind }) => kind === wanted).map(({ values }) => values),
    );
    return { row, shape: Polyhedron.fromGenerators({ points, rays: directions, lines, dimension }) };
  });
}

function show(stage) {
  const { row, shape } = stages[stage];
  const volume = shape.computeVolume();
  slider.value = stage;
  output.textContent = `after row ${row}: ${shape.computeVertices().length} vertices, volume ${volume.value ?? volume.kind}`;
  figure.innerHTML = shape.computeDrawing();
}

function play(stage = 0) {
  window.clearTimeout(timer);
  show(stage);
  if (stage + 1 < stages.length) timer = window.setTimeout(() => play(stage + 1), STEP_MILLISECONDS);
}

function update() {
  window.clearTimeout(timer);
  try {
    const polyhedron = Polyhedron.fromInequalities(
      input.value
        .trim()
        .split('\n')
        .map((line) => line.trim().split(/\s+/)),
    );
    stages = polyhedron.isEmpty()
      ? [{ row: input.value.trim().split('\n').length, shape: polyhedron }]
      : stagesOf(polyhedron);
    slider.max = stages.length - 1;
    play();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    output.textContent = error.message;
  }
}

input.addEventListener('input', update);
button.addEventListener('click', () => play());
slider.addEventListener('input', () => {
  window.clearTimeout(timer);
  show(Number(slider.value));
});
update();
