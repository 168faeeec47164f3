// The script of browser.html. Bundle it beside the page, as browser.bundle.js.
import { InputError, Polyhedron } from 'cddstream';

const [input, output, figure] = ['textarea', 'output', 'figure'].map((name) => document.querySelector(name));

function update() {
  try {
    const rows = input.value
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
    const polyhedron = Polyhedron.fromInequalities(rows).removeRedundancy();
    const volume = polyhedron.computeVolume();
    output.textContent = `vertices: ${polyhedron.computeVertices().join('; ')}; volume: ${volume.value ?? volume.kind}`;
    figure.innerHTML = polyhedron.computeDrawing();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    output.textContent = error.message;
  }
}

input.addEventListener('input', update);
update();
