import { timeBoundedWork } from './bounded-page.js';
import { timeFits } from './fits-page.js';
import { raceQueries } from './queries-page.js';
import { scorePreset, timeClassicChain } from './reviews-page.js';
import { runAtScale } from './scale-page.js';
import { raceDetection, raceGradient } from './parts-page.js';

Object.assign(window, {
  raceDetection,
  raceGradient,
  raceQueries,
  runAtScale,
  scorePreset,
  timeBoundedWork,
  timeClassicChain,
  timeFits,
});
