// Puts report.frames on the diagram, and runs the slider. See Animation.cs for the data.

function animate(frames) {
  const liquids = document.querySelectorAll('.liquid'), levels = document.querySelectorAll('.level'), streams = document.querySelectorAll('.stream');
  const slider = document.getElementById('slider'), play = document.getElementById('play');
  const peaks = frames.flows.map(flow => Math.max(...flow.map(Math.abs))), greatest = Math.max(...peaks);

  function show(frame) {
    frames.tanks.forEach((tank, i) => {
      const level = Math.abs(tank.levels[frame]) < 1e-6 ? 0 : tank.levels[frame];
      liquids[i].setAttribute('height', Math.max(0, level / tank.height || 0) * liquids[i].dataset.depth);
      levels[i].textContent = `${figure(level, 3)} m`;
    });
    frames.flows.forEach((flows, i) => {
      // What is left of a flow that has stopped is round-off.
      const flow = Math.abs(flows[frame]) > Math.max(1e-6 * peaks[i], 1e-13 * greatest) ? flows[frame] : 0;
      streams[i].classList.toggle('idle', flow === 0);
      streams[i].classList.toggle('reversed', flow < 0);
      streams[i].querySelector('path').style.strokeWidth = 1.2 + 1.8 * Math.sqrt(Math.abs(flow) / greatest || 0);
      const size = Math.abs(flow);
      streams[i].querySelector('.flow').textContent = `${figure(size, size >= 1e4 && size < 1e6 ? 5 : size >= 100 ? 4 : 3)} ${frames.flowUnit}`;
    });
    if (!slider) return;
    const time = `${figure(frames.time[frame])} ${frames.timeUnit}`;
    document.getElementById('now').textContent = 't = ' + time;
    slider.setAttribute('aria-valuetext', time);
    charts.filter(view => view.chart.overTime).forEach(view => view.showInstant(frames.time[frame]));
  }

  const last = frames.time.length - 1;
  show(last);
  if (!slider) return;

  let timer = null;
  function stop() {
    clearInterval(timer);
    timer = null;
    play.textContent = 'Play';
  }

  slider.oninput = () => {
    stop();
    show(slider.valueAsNumber);
  };
  play.onclick = () => {
    if (timer) return stop();
    play.textContent = 'Pause';
    timer = setInterval(() => {
      slider.value = (slider.valueAsNumber + 1) % (last + 1);
      show(slider.valueAsNumber);
      if (slider.valueAsNumber === last) stop();
    }, 8000 / last);
  };
}

if (report.frames) animate(report.frames);
