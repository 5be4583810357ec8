// Records what real Spark prints for the programs that are named, or else for all of them.
import { writeFileSync } from 'node:fs';
import { outputPathOf, programsIn } from './support/programs.js';
import { outputsOnSpark } from './support/real-pyspark.js';

const named = process.argv.slice(2);
const programs = named.length > 0 ? named : [...programsIn('programs'), ...programsIn('pandas')];
outputsOnSpark(programs).forEach((output, i) => writeFileSync(outputPathOf(programs[i]), output));
