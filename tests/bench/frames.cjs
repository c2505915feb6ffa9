// Prints the mean milliseconds of a frame while a page zooms: node frames.cjs PAGE.html
const { resolve } = require("node:path");
const { close, open } = require("../browser/support.cjs");

async function zoom() {
  const { camera } = window.tilewright;
  const start = performance.now();
  for (let frame = 0; frame < 120; frame++) {
    camera.go(8 ** (frame / 120), camera.x, camera.y);
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - start) / 120;
}

open(resolve(process.argv[2]), { viewport: { width: 1440, height: 900 } })
  .then((page) => page.evaluate(zoom))
  .then(console.log)
  .finally(close);
