/** A first experiment, from the gallery page to its weights. The same steps run in a browser and under real Electron. */
export async function runFirstExperiment(page) {
  await page.getByRole('button', { name: 'New experiment' }).first().click();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await findFirstRun(page);
}

export async function findFirstRun(page) {
  await page.getByText('#1', { exact: true }).first().waitFor();
}
