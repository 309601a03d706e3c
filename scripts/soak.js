// Kills the product at random moments and checks that nothing is lost: node scripts/soak.js [KILLS] [SEED]
import { createHash } from 'node:crypto';
import { KILLS } from '../tests/faults/kills.js';

const [count = 200, seed = Date.now()] = process.argv.slice(2).map(Number);
const names = Object.keys(KILLS);
const landings = {};

console.log(`${count} kills, seed ${seed}`);
for (let round = 0; round < count; round++) {
  const name = names[round % names.length];
  const moment = createHash('sha256').update(`${seed}/${round}`).digest().readUInt32BE() / 2 ** 32;
  const landing = `${name}, ${await KILLS[name](moment)}`;
  landings[landing] = (landings[landing] ?? 0) + 1;
  console.log(`${round + 1}: ${landing}`);
}
console.table(Object.fromEntries(Object.entries(landings).sort()));
console.log('Nothing was lost.');
