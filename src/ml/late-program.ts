import { defineProgram, programs } from '../engine/runtime/program.ts';
import type { Program } from '../engine/runtime/program.ts';

/** Stands for a program of late-list.ts, so that its code is not loaded until it runs. */
export function lateProgram<Args, Result>(name: string): Program<Args, Result> {
  return defineProgram(name, (job, args) => programs.get(name).run(job, args) as Promise<Result>);
}
