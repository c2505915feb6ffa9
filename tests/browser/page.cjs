// The interactive page, as a reader uses it.
const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { after, test } = require("node:test");
const { close, open, path, tilewright } = require("./support.cjs");

const COUNTIES = [
  "data/us-counties.shp",
  "--data",
  "data/us-counties.csv",
  "--values",
  "bullfrog,robin,deer",
];
const STATES = ["data/us-states.shp", "--data", "data/us-states.csv"];

after(close);

function drawn(name, ...words) {
  tilewright(...words, "-o", path(name));
  return path(name);
}

const counties = drawn("counties.html", "glyphs", COUNTIES);
const states = drawn("states.html", "glyphs", STATES, "--values", "low,middle,high");

const cameraOf = (page) =>
  page.evaluate(() => {
    const { zoom, x, y } = window.tilewright.camera;
    return { zoom, x, y };
  });

const areasOf = (page) =>
  page.evaluate(() => {
    const { scene, camera } = window.tilewright;
    const { left, top } = scene.canvas.getBoundingClientRect();
    return scene.areas.map(({ x, y, regions, values }) => ({
      at: [left + camera.onStage(x, y)[0], top + camera.onStage(x, y)[1]],
      ids: regions.map((region) => scene.data.ids[region]).join("|"),
      values,
    }));
  });

const pixelsOf = (page) => page.evaluate(() => window.tilewright.scene.canvas.toDataURL());

async function assertSameAreas(page, ...flags) {
  await page.settled();
  const rows = readFileSync(drawn("glyphs.csv", "glyphs", ...flags, "--ids"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const areas = await areasOf(page);
  assert.deepEqual(
    areas.map(({ ids }) => ids),
    rows.map((row) => row.at(-1).replaceAll('"', "")),
  );
  rows.forEach((row, i) =>
    row.slice(4, -1).forEach((cell, k) => {
      assert.ok(
        cell === ""
          ? areas[i].values[k] === false
          : Math.abs(cell - areas[i].values[k]) < 1e-9 * (1 + Math.abs(cell)),
      );
    }),
  );
}

test("shows the areas and values of the static picture, and does so as controls change", async () => {
  const page = await open(counties);
  await assertSameAreas(page, COUNTIES);
  await page.selectOption("#tw-indicator", "both");
  await page.fill("#tw-size", "0.3");
  await assertSameAreas(page, COUNTIES, "--indicator", "both", "--size", "2");
  await page.fill("#tw-minimum-area", "-3");
  await assertSameAreas(
    page,
    COUNTIES,
    "--indicator",
    "both",
    "--size",
    "2",
    "--min-area",
    "0.001",
  );
  const crowded = (await areasOf(page)).length;
  await page.click("#tw-estimate");
  await page.settled();
  assert.ok((await areasOf(page)).length < crowded);
  await page.done();
});

test("shows the same at a zoom, with zones and weights", async () => {
  for (const flags of [
    [COUNTIES, "--zoom", "5", "--centre", "39049", "--group", "state", "--aggregate", "sum"],
    [
      STATES,
      "--values",
      "low,high",
      "--weighted-by",
      "population",
      "--zoom",
      "2.5",
      "--centre",
      "Delaware",
    ],
    [STATES, "--values", "division", "--placement", "grid", "--cells", "6"],
  ]) {
    const page = await open(drawn("zoomed.html", "glyphs", ...flags));
    await assertSameAreas(page, ...flags);
    await page.done();
  }
});

test("gives the shares of categories in the legend", async () => {
  writeFileSync(path("kinds.csv"), "id,x,y,kind\nA,0,0,a\nB,9,0,a\nC,0,9,a\nD,9,9,b\n");
  const page = await open(drawn("kinds.html", "glyphs", path("kinds.csv"), "--values", "kind"));
  const column = () => page.locator(".rows tr > :nth-child(2)").allTextContents();
  await page.settled();
  assert.deepEqual(await column(), ["Share", "75%", "25%"]);
  await page.getByLabel("Show a", { exact: true }).uncheck();
  await page.settled();
  assert.deepEqual(await column(), ["Share", "", "100%"]);
  await page.done();
});

test("draws each glyph with the marks that the static picture has", async () => {
  writeFileSync(path("marks.csv"), "id,x,y,a,b,c\nA,0,0,1,,30\nB,9,0,4,2,0\nC,0,9,2,3,10\n");
  for (const glyph of ["pie", "polar", "bar", "star", "line"]) {
    const flags = [
      "glyphs",
      path("marks.csv"),
      "--values",
      "a,b,c",
      "--glyph",
      glyph,
      "--highlight",
      "above",
      "--label",
      "none",
    ];
    const svg = readFileSync(drawn("marks.svg", ...flags), "utf8");
    const page = await open(drawn("marks.html", ...flags));
    const sprites = await page.evaluate(() => {
      const { scene } = window.tilewright;
      return scene.areas.map(({ index }) => [
        scene.data.ids[index],
        scene.sprites.all.get(index).items,
      ]);
    });
    for (const [id, items] of sprites) {
      const marks = svg.match(`data-region="${id}">\n([^]*?)</g>`)[1].trim().split("\n");
      const x = Number(marks[0].match(/cx="(.*?)"/)[1]);
      const factor = marks[0].match(/ r="(.*?)"/)[1] / items[0].radius;
      assert.deepEqual(
        items.map(({ fill }) => fill?.slice(0, 7) ?? "none"),
        marks.map((mark) => mark.match(/fill="(.*?)"/)[1]),
      );
      items.forEach((item, i) => {
        const size = marks[i].match(item.lines ? /d="M(\S+)/ : /(?: r="|A)([\d.]+)/)[1];
        assert.ok(
          Math.abs((item.lines ? x + factor * item.lines[0][0][0] : factor * item.radius) - size) <
            0.3,
          `${glyph} ${id}: ${marks[i]}`,
        );
      });
    }
    await page.done();
  }
});

test("zooms and pans by mouse and keyboard, and glyphs split smoothly", async () => {
  const page = await open(counties);
  const before = await areasOf(page);
  const area = before.find(({ ids }) => ids.includes("20169")); // mid-Kansas
  // A slow machine may draw no frame on the way, so the test asks for the one halfway.
  await page.evaluate(() => {
    const { scene, camera } = window.tilewright;
    const aim = scene.sprites.aim.bind(scene.sprites);
    scene.sprites.aim = (spots, drawings, start) => {
      aim(spots, drawings, start);
      scene.sprites.draw(document.createElement("canvas").getContext("2d"), camera, start + 200);
      window.fading ||= [...scene.sprites.all.values()].some(({ now }) => now[2] > 0 && now[2] < 1);
    };
  });
  await page.mouse.move(...area.at);
  await page.mouse.wheel(0, -400);
  await page.waitForFunction(() => window.fading);
  await page.settled();
  const zoomed = await cameraOf(page);
  assert.equal(zoomed.zoom, 2);
  const whole = new Set(before.map(({ ids }) => ids));
  const parts = await areasOf(page);
  assert.ok(parts.filter(({ ids }) => !whole.has(ids)).length > parts.length / 2);
  await page.mouse.down();
  await page.mouse.move(area.at[0], area.at[1] - 60, { steps: 3 });
  await page.mouse.up();
  assert.ok((await cameraOf(page)).y > zoomed.y);
  await page.keyboard.press("+");
  await page.keyboard.press("ArrowLeft");
  await page.settled();
  assert.ok(
    Math.abs((await cameraOf(page)).zoom - 4) < 1e-9 && (await cameraOf(page)).x < zoomed.x,
  );
  await page.keyboard.press("0");
  await assertSameAreas(page, COUNTIES);
  await page.done();
});

test("tells an area's values and count on hovering, and finds a region", async () => {
  const page = await open(counties);
  const area = (await areasOf(page)).find(({ values }) => values[1] > 10);
  await page.mouse.move(...area.at);
  const tip = await page.innerText("#tw-tip");
  assert.match(
    tip,
    new RegExp(
      `${area.ids.split("|").length} regions[^]*robin\\s+${Number(area.values[1].toPrecision(5))}`,
    ),
  );
  await page.fill("#tw-search input", "dona ana");
  await page.keyboard.press("Enter");
  await page.settled();
  assert.match(await page.innerText("#tw-tip"), /^Doña Ana\s+1 region, id 35013/);
  assert.ok((await areasOf(page)).some(({ ids }) => ids === "35013"));
  await page.done();
});

test("redraws for every control", async () => {
  const page = await open(states, { reducedMotion: "reduce" });
  const seen = new Set([await pixelsOf(page)]);
  const changes = [
    ...[
      ["ranges", "each"],
      ["highlight", "above"],
      ["highlight", "below"],
      ["palette", "2"],
      ...["pie", "star", "line", "bar"].map((glyph) => ["glyph", glyph]),
      ...["size", "both", "shadow", "colour", "none"].map((kind) => ["indicator", kind]),
      ["ranges-over", "regions"],
    ].map(
      ([name, value]) =>
        () =>
          page.selectOption(`#tw-${name}`, value),
    ),
    () => page.click('[aria-label="Show middle"]'),
    () => page.click('[aria-label="Focus on low"]'),
    () => page.click("#tw-borders"),
  ];
  for (const change of changes) {
    await change();
    await page.settled();
    assert.equal(seen.size + 1, seen.add(await pixelsOf(page)).size, String(change));
  }
  await page.done();
});

test("fits a phone, pinches, and moves at once if motion is reduced", async () => {
  const page = await open(counties, {
    viewport: { width: 375, height: 700 },
    hasTouch: true,
    isMobile: true,
    reducedMotion: "reduce",
  });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  assert.ok(
    (await page.evaluate(() => window.tilewright.scene.radius * window.tilewright.camera.fit)) > 12,
  );
  await page.touchscreen.tap(...(await areasOf(page)).at(-1).at);
  assert.ok(await page.isVisible("#tw-tip"));
  const device = await page.context().newCDPSession(page);
  for (const [type, apart] of [
    ["touchStart", 20],
    ["touchMove", 40],
    ["touchMove", 60],
    ["touchEnd"],
  ]) {
    await device.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: apart
        ? [
            { x: 180 - apart, y: 200 },
            { x: 180 + apart, y: 200 },
          ]
        : [],
    });
  }
  await page.settled();
  assert.ok(Math.abs((await cameraOf(page)).zoom - 3) < 0.01);
  const zoom = await page.evaluate(async () => {
    document.querySelector('[title="Zoom in"]').click();
    await new Promise(requestAnimationFrame);
    return window.tilewright.camera.zoom;
  });
  assert.ok(Math.abs(zoom - 6) < 0.02);
  await page.done();
});

test("draws a user's glyph ahead, and turns off the controls that cannot apply", async () => {
  tilewright(
    "-e",
    `local map = tw.read("data/us-states.shp"):join("data/us-states.csv")
    local function dot(g) return { { kind = "circle", radius = g.radius * g.shares[1], fill = "#ff00ff" } } end
    tw.figure({ tw.draw.glyphs(map, { values = "low", glyph = dot }) }):save("${path("own.html")}")`,
  );
  const page = await open(path("own.html"));
  const [x, y] = (await areasOf(page))[0].at;
  const colour = await page.evaluate(
    ([x, y]) => {
      const { canvas } = window.tilewright.scene;
      const { left, top } = canvas.getBoundingClientRect();
      return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
    },
    [x, y],
  );
  assert.deepEqual(colour, [255, 0, 255, 255]);
  for (const name of ["ranges", "highlight", "palette"])
    assert.ok(await page.isDisabled(`#tw-${name}`));
  assert.ok(await page.isEnabled("#tw-size"));
  await page.done();
});

test("morphs tiles to the true map and back, with hover and search", async () => {
  const page = await open(
    drawn("tiles.html", "tiles", STATES, "--method", "centroid", "--colour", "high"),
  );
  const shapeOf = (id) => page.locator(`#region-${id}`).boundingBox();
  const tile = await shapeOf("48");
  await page.hover("#region-48", { force: true });
  assert.match(await page.innerText("#tw-tip"), /^Texas\s+48\s+high\s+2\d/);
  const halfway = await page.evaluate(() => {
    const { morpher } = window.tilewright.scene;
    document.querySelector("#tw-play").click();
    morpher.advance(morpher.trip.start + 600);
    return morpher.position;
  });
  assert.ok(halfway > 0 && halfway < 1);
  await page.settled();
  assert.ok((await shapeOf("48")).width > 10 * (await shapeOf("44")).width);
  await page.click("#tw-play");
  await page.settled();
  assert.deepEqual(await shapeOf("48"), tile);
  await page.fill("#tw-search input", "rhode");
  await page.click("#tw-found li");
  assert.match(await page.innerText("#tw-tip"), /^Rhode Island/);
  await page.done();
});

test("morphs a cartogram, and tiles along the warp, to the true map and back", async () => {
  for (const words of [
    ["cartogram", STATES],
    ["tiles", STATES, "--method", "centroid", "--morph", "warp"],
  ]) {
    const page = await open(drawn("warped.html", ...words));
    const width = async (id) => (await page.locator(`#region-${id}`).boundingBox()).width;
    const home = await width("48");
    assert.ok(home < 4 * (await width("44")));
    await page.locator("#tw-stages").fill("0.8");
    await page.settled();
    assert.doesNotMatch(await page.getAttribute("#region-48", "d"), /NaN/);
    await page.locator("#tw-stages").fill("0");
    await page.settled();
    assert.ok((await width("48")) > 10 * (await width("44")));
    await page.click("#tw-play");
    await page.settled();
    assert.equal(await width("48"), home);
    await page.done();
  }
});

test("gives each time of a series its own colours and labels", async () => {
  const words = ["hybrid", "data/us-states.shp", "--data", "data/us-incomes.csv", "--time", "year"];
  words.push("--value", "income", "--times", "1930,2000", "--slack", "0.3", "--swaps", "20000");
  const page = await open(drawn("times.html", ...words), { reducedMotion: "reduce" });
  const look = async () => ({
    fill: await page.getAttribute("#region-48", "fill"),
    box: await page.locator("#region-48").boundingBox(),
    marks: await page.locator('#tw-stage [data-region="48"]').count(),
  });
  const first = await look();
  await page.locator("#tw-stages").fill("1");
  await page.settled();
  const last = await look();
  assert.notEqual(last.fill, first.fill);
  assert.equal(last.marks, first.marks);
  await page.locator("#tw-stages").fill("0");
  await page.settled();
  assert.deepEqual(await look(), first);
  await page.done();
});

test("morphs along a series of hybrids", async () => {
  const page = await open(
    drawn("series.html", "hybrid", STATES, "--value", "high", "--frontier", "--swaps", "20000"),
    { reducedMotion: "reduce" },
  );
  const before = await page.getAttribute("#region-24", "d");
  await page.click("#tw-play");
  await page.settled();
  assert.equal(await page.inputValue("#tw-stages"), "10");
  assert.match(await page.innerText("#tw-below output"), /S \d+\.\d\d, D /);
  assert.notEqual(await page.getAttribute("#region-24", "d"), before);
  await page.done();
});

test("keeps names as text, whatever they hold", async () => {
  const name = "</script><img src=x onerror=console.log(1)><!--{{script}}%1&amp;";
  writeFileSync(
    path("names.csv"),
    `id,name,x,y,${name}\n${name},${name},0,0,1\nb,B,1,0,2\nc,C,0,1,3\n`,
  );
  for (const words of [
    ["glyphs", "--values", name],
    ["tiles", "--colour", name],
  ]) {
    const page = await open(
      drawn("names.html", ...words, path("names.csv"), "--title", name, "--source", name),
    );
    await page.fill("#tw-search input", "img");
    await page.keyboard.press("Enter");
    for (const place of ["h1", "footer", "#tw-tip b", "#tw-tip td"])
      assert.equal(await page.textContent(place), name);
    assert.equal(await page.locator("img").count(), 0);
    await page.done();
  }
});
