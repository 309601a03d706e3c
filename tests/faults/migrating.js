// Opens a project with two more migrations than there are, which take a while. Bundled and run as a process to kill.
import { MIGRATIONS } from '../../src/main/project/migrations';
import { Project } from '../../src/main/project/project';

const migrations = [
  ...MIGRATIONS,
  `CREATE TABLE spare AS SELECT id, variance, zeroblob(2000) AS padding FROM results;
   UPDATE results SET variance = NULL;
   UPDATE results SET variance = spare.variance FROM spare WHERE spare.id = results.id;`,
  'DROP TABLE spare',
];

console.log('opening');
const project = Project.open(process.argv[2], { migrations });
console.log('opened');
console.log(JSON.stringify([...project.rows.all(1)].map(({ row }) => row)));
