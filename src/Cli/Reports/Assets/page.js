'use strict';
// What the page's scripts share.

const report = JSON.parse(document.getElementById('data').textContent);

/** A number to so many significant digits, written as the tables write it. */
function figure(value, digits = 5) {
  if (value === null || !Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size === 0 || (size >= 1e-4 && size < 1e7) ? String(rounded) : rounded.toExponential().replace('+', '');
}

/** Adds an element. Its text is never read as markup. */
function element(parent, tag, className = '', text = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}
