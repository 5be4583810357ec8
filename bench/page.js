import { timeBoundedWork } from './bounded-page.js';
import { timeEstimators } from './estimators-page.js';
import { timeFits } from './fits-page.js';
import { raceMixed } from './mixed-page.js';
import { raceQueries } from './queries-page.js';
import { scorePreset, timeClassicChain } from './reviews-page.js';
import { runAtScale } from './scale-page.js';
import { raceDetection, raceGradient } from './parts-page.js';
import { raceTpch, timeStoredTpch, timeTpchRuns } from './tpch-page.js';

Object.assign(window, {
  raceDetection,
  raceGradient,
  raceMixed,
  raceQueries,
  raceTpch,
  runAtScale,
  scorePreset,
  timeBoundedWork,
  timeClassicChain,
  timeEstimators,
  timeFits,
  timeStoredTpch,
  timeTpchRuns,
});
