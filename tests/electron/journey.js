import { stepsOf } from '../window/steps.js';

/** A first experiment, from the gallery to its stored run. The same steps run in a browser and under real Electron. */
export async function runFirstExperiment(page) {
  const { button, finished } = stepsOf(page);
  await button('New experiment').first().click();
  await button('Run').click();
  await finished(1);
}

export const findFirstRun = (page) => stepsOf(page).runs.first().waitFor();
