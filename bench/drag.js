/**
 * Drags a point of a 50-point rule in the real window, and prints how often the chart was redrawn and how often its
 * weights were fresh. Run it with `node bench/drag.js`.
 */
import { cpus } from 'node:os';
import { openWorkbench } from '../tests/support/browser.js';
import { grabPoint, showExperiment } from '../tests/analysis/explorer.js';

const SECONDS = 3;
const RADIUS = 25;
const cube = (d) => ({ type: 'uniform', lower: Array(d).fill(0), upper: Array(d).fill(1) });
const design = { type: 'halton', n: 50 };
const CASES = {
  'Gaussian, ℓ = 0.2, square': { kernel: { type: 'gaussian', lengthscale: 0.2 }, measure: cube(2), design },
  'Matérn 3/2, interval': { kernel: { type: 'matern', smoothness: 1.5, lengthscale: 0.5 }, measure: cube(1), design },
  'Gaussian, ℓ = 0.5, interval': { kernel: { type: 'gaussian', lengthscale: 0.5 }, measure: cube(1), design },
};

/** In the page: moves the pointer once a frame, as a browser does, and counts the frames that show a change. */
async function circle({ x, y, seconds, radius }) {
  const plot = document.querySelector('.rule-chart .plot');
  const read = () => ({
    frames: plot.querySelector('.handle').style.left,
    answers: document.querySelector('[data-column="variance"] span').title,
  });
  const counts = { frames: 0, answers: 0 };
  const start = performance.now();
  for (let last = read(), now = start; now - start < 1000 * seconds;) {
    const angle = (now - start) / 150;
    const [clientX, clientY] = [x + radius * Math.sin(angle), y + radius * (1 - Math.cos(angle))];
    plot.dispatchEvent(new PointerEvent('pointermove', { clientX, clientY }));
    now = await new Promise(requestAnimationFrame);
    const seen = read();
    for (const name of Object.keys(counts)) counts[name] += Number(seen[name] !== last[name]);
    last = seen;
  }
  return counts;
}

const report = (...cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium without a GPU, 1280×720.\n`);
report('Rule of 50 points', 'Frames a second', 'Fresh weights a second', 'Page’s processor time');
report('---', '---', '---', '---');

const app = await openWorkbench();
try {
  // The page's own processor time still means something on a busy machine, where frame rates do not.
  const devtools = await app.page.context().newCDPSession(app.page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  for (const [name, experiment] of Object.entries(CASES)) {
    await showExperiment(app.page, experiment);
    const { x, y } = await grabPoint(app.page, 1);
    // The first second warms the workers and the compiler up.
    await app.page.evaluate(circle, { x, y, seconds: 1, radius: RADIUS });
    const before = await busy();
    const { frames, answers } = await app.page.evaluate(circle, { x, y, seconds: SECONDS, radius: RADIUS });
    const cost = (1000 * ((await busy()) - before)) / frames;
    report(name, Math.round(frames / SECONDS), Math.round(answers / SECONDS), `${cost.toFixed(1)} ms a frame`);
    await app.page.mouse.up();
  }
} finally {
  await app.close();
}
