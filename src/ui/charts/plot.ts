// The parts of Observable Plot that the charts use. They load with the first chart.
export {
  areaY,
  barX,
  cell,
  dot,
  line,
  link,
  plot,
  rectY,
  ruleX,
  ruleY,
  text,
} from '@observablehq/plot';
