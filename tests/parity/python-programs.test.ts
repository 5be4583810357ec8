import { expect, test } from 'vitest';
import { programsIn, recordedOutput } from '../python/support/programs.js';
import { outputsOnSpark } from '../python/support/real-pyspark.js';

test('the recorded outputs of the Python programs are what real Spark prints', () => {
  const programs = [...programsIn('programs'), ...programsIn('pandas')];
  const outputs = outputsOnSpark(programs);
  for (const [i, program] of programs.entries())
    expect.soft(outputs[i], program).toBe(recordedOutput(program));
});
