// A track says where a handle may go. A place is in the instance's units, and a point in pixels.
// One unit more of place[k] moves the point by track.directions[k].

import { clamp } from "./dom.js";

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const distance = (a, b) => Math.hypot(...minus(a, b));

const allowed = (track, value) => Math.max(value, track.least ?? -Infinity);

export function pointOf({ at, track }, place) {
  let point = at;
  track.directions.forEach(([right, down], k) => {
    const change = place[k] - track.place[k];
    point = plus(point, [change * right, change * down]);
  });
  return point;
}

// The place nearest to `point`, within the handle's panel.
export function placeOf({ at, track }, [x, y]) {
  const [[left, top], [right, bottom]] = track.within;
  const offset = minus([clamp(x, left, right), clamp(y, top, bottom)], at);
  return track.directions.map((direction, k) => {
    const change = dot(offset, direction) / dot(direction, direction);
    return allowed(track, track.place[k] + change);
  });
}

export function snapped(track, place) {
  return place.map((value) => allowed(track, track.step * Math.round(value / track.step)));
}

// `place` after some `steps` of an arrow key. Right and up mean more, so a star's road gets longer
// whatever its angle.
export function nudged(track, place, [right, down], steps) {
  const signs = place.length === 1 ? [right - down] : [right, -down];
  const moved = place.map((value, k) => value + steps * signs[k] * track.step);
  const onGrid = snapped(track, moved);
  return place.map((value, k) => (signs[k] ? onGrid[k] : value));
}
