// What the environment may change in a run.

/** With PERCIK_ALONE set the peers are left out, which is quicker for tuning and clearer in a profile. */
export const isAlone = Boolean(process.env.PERCIK_ALONE);

/** The timed rounds of each query of many steps, and of each whole job. */
export const ROUNDS = Number(process.env.PERCIK_ROUNDS ?? 3);

/** TPC-H's scale factor. */
export const scaleOr = (usual) => Number(process.env.PERCIK_SCALE ?? usual);
