// Starts the viewer, and draws a frame whenever something has changed.
import { AreaScene } from "./areas.js";
import { Camera, steer } from "./camera.js";
import { part, showTip } from "./dom.js";
import { RegionScene } from "./regions.js";
import { addSearch } from "./search.js";
/** @import { Data } from "./types.js" */

/** @type {Data} */
const page = JSON.parse(part("data").textContent ?? "");
const stage = part("stage");
const picture = /** @type {SVGSVGElement} */ (stage.querySelector("svg"));
const camera = new Camera(
  page.box,
  page.glyphs ? 256 : Math.max(8, Math.sqrt(page.regions.ids.length)),
  ask,
);
let asked = false;

function ask() {
  if (!asked) requestAnimationFrame(drawFrame);
  asked = true;
  stage.ariaBusy = "true";
}

/** @param {number} now */
function drawFrame(now) {
  camera.advance(now);
  const { left, top, right, bottom } = camera.frame();
  picture.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
  const moving = scene.draw(now) || camera.flight !== undefined;
  asked = false;
  stage.ariaBusy = "false";
  if (moving) ask();
}

function measure() {
  const { width, height } = stage.getBoundingClientRect();
  Object.assign(camera, { width: Math.max(width, 1), height: Math.max(height, 1) });
  ask();
}

function leave() {
  scene.leave();
  showTip(undefined);
}

for (const title of picture.querySelectorAll("title")) title.remove();
stage.style.aspectRatio = `${page.box.right - page.box.left} / ${page.box.bottom - page.box.top}`;
stage.classList.toggle("thin", !page.morph?.tiles.length);
measure();
const scene = page.glyphs
  ? new AreaScene(page, page.glyphs, camera)
  : new RegionScene(page, camera);
new ResizeObserver(measure).observe(stage);
if (page.start) camera.go(page.start[0], page.start[1], page.start[2]);
steer(
  camera,
  (x, y, target) => {
    scene.leave();
    showTip(scene.point(x, y, target), x, y);
  },
  leave,
);
addSearch(page.regions, (region) =>
  showTip(scene.find(region), camera.width / 2, camera.height / 2),
);

// For scripts that drive the page, such as the tests.
Object.assign(window, { tilewright: { camera, scene } });
