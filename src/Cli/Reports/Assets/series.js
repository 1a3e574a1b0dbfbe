// The geometry of a chart's series: their paths, their extent, and their value under the cursor. See Chart.cs for the data.

const COLOURS = ['#1769aa', '#d9730d', '#23905a', '#c23b57', '#7d55b5', '#119aa8', '#8c6239', '#66727f', '#d86fb4', '#9aa516', '#6fb1e8', '#1c2733'];
const colourOf = series => COLOURS[series.colour % COLOURS.length];
const rises = series => series.x.every((x, i) => i === 0 || x >= series.x[i - 1]);

/** Runs of consecutive points that have values, as lists of indices. */
function stretches(series) {
  const runs = [[]];
  series.x.forEach((x, i) => x === null || series.y[i] === null || series.low?.[i] === null ? runs.push([]) : runs.at(-1).push(i));
  return runs.filter(run => run.length > 0);
}

function pathOf(series, px, py) {
  const path = new Path2D(), { x, y, low } = series;
  const dot = (i, radius) => {
    path.moveTo(px(x[i]) + radius * uPlot.pxRatio, py(y[i]));
    path.arc(px(x[i]), py(y[i]), radius * uPlot.pxRatio, 0, 2 * Math.PI);
  };
  for (const run of stretches(series)) {
    if (series.kind === 'points' || run.length === 1) {
      run.forEach(i => dot(i, x.length > 300 ? 1.5 : 3));
    } else if (series.kind === 'bins') {
      run.slice(0, -1).forEach(i => path.rect(px(x[i]), py(y[i]), px(x[i + 1]) - px(x[i]), py(0) - py(y[i])));
    } else {
      path.moveTo(px(x[run[0]]), py(y[run[0]]));
      run.forEach(i => path.lineTo(px(x[i]), py(y[i])));
      if (low) run.reverse().forEach(i => path.lineTo(px(x[i]), py(low[i])));
    }
  }
  return path;
}

/** The least and greatest of the values that an axis can show. */
function extent(values, log) {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (value === null || (log && value <= 0)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : log ? [1, 10] : [0, 1];
}

/** The values that a series takes between two x. */
function valuesWithin(series, from, to) {
  const inside = (_, i) => series.x[i] >= from && series.x[i] <= to;
  const ends = series.rises && series.kind !== 'points' ? [valueAt(series, series.y, from), valueAt(series, series.y, to)] : [];
  return series.y.filter(inside).concat(series.low?.filter(inside) ?? [], ends);
}

/** Reads a rising series at x: between points for a line, the bin for a histogram, the nearest for points. */
function valueAt(series, values, at) {
  const x = series.x;
  if (!(at >= x[0] && at <= x.at(-1))) return null;
  let i = 0;
  for (let j = x.length; j - i > 1;) {
    const middle = (i + j) >> 1;
    if (x[middle] <= at) i = middle; else j = middle;
  }
  if (x[i] === at || series.kind === 'bins') return values[i];
  const part = (at - x[i]) / (x[i + 1] - x[i]);
  if (series.kind === 'points') return values[i + Math.round(part)];
  return values[i] === null || values[i + 1] === null ? null : values[i] + part * (values[i + 1] - values[i]);
}

/** The point nearest to a place on the screen, for series that turn back. */
function nearestPoint(allSeries, distanceTo) {
  let best = null;
  for (const series of allSeries) {
    for (const i of stretches(series).flat()) {
      const distance = distanceTo(series.x[i], series.y[i]);
      if (!best || distance < best.distance) best = { series, distance, x: series.x[i], y: series.y[i] };
    }
  }
  return best;
}
