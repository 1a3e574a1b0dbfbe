// Draws report.charts with uPlot, in its faceted mode, where each series has its own x.

const FONT = '-apple-system, "Segoe UI", Roboto, Lato, Helvetica, Arial, sans-serif';
const PLOT_HEIGHT = 250, PRINT_WIDTH = 640;

class ChartView {
  constructor(frame, chart) {
    Object.assign(this, { frame, chart, holder: frame.querySelector('.plot'), instant: null, focus: null });
    chart.series.forEach(series => Object.assign(series, { shown: true, rises: rises(series) }));
    this.rises = chart.series.every(series => series.rises);
    this.whole = this.padded(extent(chart.series.flatMap(series => series.x), chart.logX), chart.logX, chart.overTime ? 0 : 0.03);
    this.addLegend();
    this.addButtons();
    this.setView(this.whole);
    this.plot = new uPlot(this.options(), [null, ...chart.series.map(series => [series.x, series.y])], this.holder);
    this.line = element(this.plot.over, 'div', 'instant');
    this.plot.over.addEventListener('dblclick', () => this.zoom(this.whole));
    this.plot.over.addEventListener('pointermove', event => event.pointerType === 'touch' && this.plot.setCursor({ left: event.offsetX, top: event.offsetY }));
    new ResizeObserver(() => requestAnimationFrame(() => this.resize())).observe(this.holder);
  }

  options() {
    const { chart } = this;
    const scale = (log, range) => ({ time: false, distr: log ? 3 : 1, range });
    const axis = label => ({
      label: label || undefined, labelSize: 20, labelFont: `12px ${FONT}`, font: `12px ${FONT}`, stroke: '#5b6875',
      grid: { stroke: '#edf0f4', width: 1 }, ticks: { show: false }, values: (_, ticks) => ticks.map(tick => tick === null ? '' : figure(tick, 10)),
    });
    return {
      mode: 2, width: this.holder.clientWidth, height: PLOT_HEIGHT, padding: [12, 22, 0, 0], legend: { show: false },
      scales: { x: scale(chart.logX, () => this.view.x), y: scale(chart.logY, () => this.view.y) },
      axes: [
        { ...axis(chart.xLabel), size: 26, space: 75 },
        { ...axis(chart.yLabel), size: (_, labels) => 14 + 7 * Math.max(4, ...(labels ?? []).map(label => label.length)) },
      ],
      cursor: { y: !this.rises, points: { show: false }, dataIdx: () => null, drag: { x: true, y: !this.rises, setScale: false }, bind: { dblclick: () => null } },
      series: [{}, ...chart.series.map(series => this.seriesOptions(series))],
      hooks: {
        draw: [plot => this.drawMarks(plot), () => this.showInstant(this.instant)],
        setCursor: [plot => this.read(plot.cursor.left >= 0 ? plot.posToVal(plot.cursor.left, 'x') : this.instant)],
        setSelect: [plot => this.zoomToSelection(plot)],
      },
    };
  }

  seriesOptions(series) {
    const colour = colourOf(series), { kind } = series;
    const fill = { band: colour + '30', bins: colour + '60', points: colour + 'b0' }[kind];
    return {
      facets: [{ scale: 'x', auto: true }, { scale: 'y', auto: true }], points: { show: false },
      stroke: kind === 'band' ? 'transparent' : colour, fill, width: fill ? 1 : series.x.length > 2000 ? 1.2 : 2,
      dash: kind === 'dashed' ? [6 * uPlot.pxRatio, 4 * uPlot.pxRatio] : undefined,
      paths: plot => {
        const path = series.shown ? pathOf(series, x => this.pixel(plot, x, 'x'), y => this.pixel(plot, y, 'y')) : new Path2D();
        return { stroke: path, fill: fill ? path : null, clip: null, flags: 0 };
      },
    };
  }

  /** Zero on a logarithmic axis goes below the edge. */
  pixel(plot, value, axis) {
    return plot.valToPos(plot.scales[axis].distr === 3 && value <= 0 ? plot.scales[axis].min / 10 : value, axis, true);
  }

  /** Leaves a margin, and keeps round-off from filling the axis. */
  padded([low, high], log, part) {
    if (log) return [10 ** Math.floor(Math.log10(low)), 10 ** (Math.floor(Math.log10(high)) + 1)];
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (size < 1e-30) return [-1, 1];
    const margin = high - low > 1e-7 * size ? part * (high - low) : 0.05 * size;
    return [low - margin, high + margin];
  }

  setView(x, y) {
    const { series, marks, logY } = this.chart;
    const values = series.filter(one => one.shown).flatMap(one => valuesWithin(one, ...x)).concat(marks.filter(mark => mark.x === null).map(mark => mark.y));
    const [low, high] = this.padded(extent(values, logY), logY, 0.06);
    const roomForLabels = !logY && marks.some(mark => mark.y === null) ? 0.08 * (high - low) : 0;
    this.view = { x, y: y ?? [low, high + roomForLabels] };
    this.reset.disabled = x === this.whole;
    this.plot?.batch(() => ['x', 'y'].forEach(axis => this.plot.setScale(axis, { min: this.view[axis][0], max: this.view[axis][1] })));
    this.plot?.redraw();
  }

  zoom(x, y) {
    if (x[1] - x[0] < 1e-7 * Math.abs(x[1])) return;
    const together = this.chart.overTime ? charts.filter(other => other.chart.overTime) : [this];
    together.forEach(other => other.setView(x === this.whole ? other.whole : x, y));
  }

  zoomToSelection(plot) {
    const { left, top, width, height } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width < 4) return;
    const y = this.rises || height < 4 ? undefined : [plot.posToVal(top + height, 'y'), plot.posToVal(top, 'y')];
    this.zoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')], y);
  }

  /** About the place last pointed at, so that a finger or a keyboard can zoom too. */
  zoomBy(factor) {
    const [from, to] = this.view.x, middle = this.focus > from && this.focus < to ? this.focus : (from + to) / 2;
    const x = [Math.max(this.whole[0], middle + (from - middle) * factor), Math.min(this.whole[1], middle + (to - middle) * factor)];
    this.zoom(x[0] === this.whole[0] && x[1] === this.whole[1] ? this.whole : x);
  }

  resize(width = this.holder.clientWidth) {
    if (width > 0 && width !== this.plot.width) this.plot.batch(() => this.plot.setSize({ width, height: PLOT_HEIGHT }));
  }

  addButtons() {
    const bar = element(this.frame, 'div', 'zoom');
    const button = (text, title, onclick) => Object.assign(element(bar, 'button', '', text), { title, onclick });
    button('+', 'Zoom in, or drag across the chart', () => this.zoomBy(0.5));
    button('−', 'Zoom out', () => this.zoomBy(2));
    this.reset = button('Reset', 'Show everything', () => this.zoom(this.whole));
  }

  /** Series with one name share an entry, as the pieces of a branch do. */
  addLegend() {
    const legend = this.frame.querySelector('.legend');
    this.entries = [...new Set(this.chart.series.map(series => series.name))].map(name => {
      const members = this.chart.series.filter(series => series.name === name), button = element(legend, 'button');
      element(button, 'i', members[0].kind).style.color = colourOf(members[0]);
      element(button, 'span', '', name);
      button.onclick = () => {
        members.forEach(series => series.shown = !series.shown);
        button.setAttribute('aria-pressed', members[0].shown);
        this.setView(this.view.x);
      };
      return { members, value: element(button, 'b') };
    });
    this.where = element(this.holder, 'span', 'where');
  }

  /** Puts the values at x in the legend. */
  read(x) {
    const { plot, chart } = this;
    if (!plot) return;
    const pointed = plot.cursor.left >= 0;
    const near = pointed && !this.rises && nearestPoint(chart.series.filter(series => series.shown),
      (px, py) => Math.hypot(plot.valToPos(px, 'x') - plot.cursor.left, plot.valToPos(py, 'y') - plot.cursor.top));
    const text = series => {
      if (near) return near.series === series ? figure(near.y) : '';
      const value = x === null ? null : valueAt(series, series.y, x);
      return value === null ? '' : (series.low ? figure(valueAt(series, series.low, x)) + ' to ' : '') + figure(value);
    };
    this.entries.forEach(entry => entry.value.textContent = entry.members.map(text).filter(Boolean).join(', '));
    const marks = chart.marks.filter(mark => pointed && mark.y === null && Math.abs(plot.valToPos(mark.x, 'x') - plot.cursor.left) < 5);
    const names = [...new Set(marks.map(mark => mark.label))].slice(0, 3);
    this.where.textContent = x === null ? '' : [...names, `at ${figure(near ? near.x : x)}`].join(' · ');
    if (pointed) this.focus = x;
  }

  showInstant(time) {
    this.instant = time;
    if (!this.line) return;
    this.line.hidden = !(time !== null && time > this.view.x[0] && time < this.view.x[1]);
    this.line.style.left = `${100 * (time - this.view.x[0]) / (this.view.x[1] - this.view.x[0])}%`;
    if (!(this.plot.cursor.left >= 0)) this.read(time);
  }

  drawMarks(plot) {
    const { ctx, bbox } = plot, unit = uPlot.pxRatio, right = bbox.left + bbox.width, bottom = bbox.top + bbox.height, taken = [];
    ctx.save();
    Object.assign(ctx, { font: `${11 * unit}px ${FONT}`, textAlign: 'left', textBaseline: 'top', lineJoin: 'round', fillStyle: '#3d4a57' });
    const marks = this.chart.marks
      .map(mark => ({ mark, x: mark.x === null ? bbox.left : this.pixel(plot, mark.x, 'x'), y: mark.y === null ? bbox.top : this.pixel(plot, mark.y, 'y') }))
      .filter(({ x, y }) => x >= bbox.left - 1 && x <= right + 1 && y >= bbox.top - 1 && y <= bottom + 1);
    for (const { mark, x, y } of marks) {
      const ring = mark.x !== null && mark.y !== null;
      Object.assign(ctx, { strokeStyle: ring ? '#1c2733' : marks.length > 20 ? '#5b687540' : '#5b6875a0', lineWidth: (ring ? 1.5 : 1) * unit });
      ctx.setLineDash(ring ? [] : [3 * unit, 3 * unit]);
      ctx.beginPath();
      if (ring) ctx.arc(x, y, 4.5 * unit, 0, 2 * Math.PI);
      else [[x, y], [mark.x === null ? right : x, mark.y === null ? bottom : y]].forEach(end => ctx.lineTo(...end));
      ctx.stroke();
    }

    // A label that would cover another is left to the cursor, and a name that recurs is written once.
    ctx.setLineDash([]);
    Object.assign(ctx, { strokeStyle: '#fff', lineWidth: 3 * unit });
    for (const { mark, x, y } of marks) {
      const width = ctx.measureText(mark.label).width, left = x + 6 * unit + width > right ? x - 6 * unit - width : x + 6 * unit;
      const free = top => !taken.some(box => Math.abs(box.top - top) < 12 * unit && left < box.right && left + width + 6 * unit > box.left);
      const top = [2, 15, 28].map(drop => y + drop * unit).find(free);
      if (top === undefined || (mark.y === null && taken.some(box => box.label === mark.label))) continue;
      taken.push({ left, right: left + width + 6 * unit, top, label: mark.label });
      ctx.strokeText(mark.label, left, top);
      ctx.fillText(mark.label, left, top);
    }
    ctx.restore();
  }
}

const charts = [...document.querySelectorAll('.chart')].map((frame, i) => new ChartView(frame, report.charts[i]));
addEventListener('beforeprint', () => charts.forEach(chart => chart.resize(PRINT_WIDTH)));
addEventListener('afterprint', () => charts.forEach(chart => chart.resize()));
