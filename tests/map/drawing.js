// What the canvas shows, read from its pixels, and how pointer and keys move it.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileWith, graphFile, picked, reportOf } from "./fixture.js";
import { inRepository, painted, pixelsOf } from "./report.js";

// The hub is at the centre. Without it, north and west join up, and east is cut off.
const compass = await graphFile(
  [
    { id: "hub", x: 0, y: 0 },
    { id: "north", x: 0, y: 500 },
    { id: "east", x: 500, y: 0 },
    { id: "west", x: -500, y: 0 },
    { id: "alone", x: 0, y: -500 },
  ],
  [
    { source: "hub", target: "north", weight: 1 },
    { source: "hub", target: "east", weight: 2 },
    { source: "hub", target: "west", weight: 3 },
    { source: "north", target: "west", weight: 10 },
  ],
);

/** @param {Page} page */
async function centreOf(page) {
  const box = await page.locator("#map").boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/**
 * @param {number} actual
 * @param {number} expected
 */
const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) <= 3, `${actual} is not ${expected}`);

test("draws a picked failure where it happens", async (t) => {
  const page = await reportOf(t, compass);
  const { x, y } = await centreOf(page);
  assert.equal((await pixelsOf(page, "lost")).count, 0);

  await page.mouse.move(x, y);
  assert.match(await page.locator("#tooltip").innerText(), /hub\s+Its loss cuts off 1 vertex and .* \+4$/);
  await page.mouse.click(x, y);
  assert.equal(await picked(page), "If hub fails");
  assert.match(await page.locator("#rows [aria-selected=true]").innerText(), /hub/);
  const lost = await pixelsOf(page, "lost");
  const added = await pixelsOf(page, "added");
  const cutOff = await pixelsOf(page, "cut-off-area");
  assert.ok(lost.left < x - 200 && lost.right > x + 200 && lost.top < y - 200 && lost.bottom < y + 20);
  assert.ok(added.left < x - 200 && added.top < y - 200 && added.right < x + 20 && added.bottom < y + 20);
  assert.ok(cutOff.count > 0 && cutOff.left > x + 200);

  await page.mouse.click(x - 120, y + 3);
  assert.equal(await picked(page), "If hub – west fails");
  assert.ok((await pixelsOf(page, "lost")).right < x + 5);
  assert.equal((await pixelsOf(page, "cut-off-area")).count, 0);

  await page.mouse.click(x + 120, y + 120);
  assert.equal(await picked(page), null);
  assert.equal((await pixelsOf(page, "added")).count, 0);
});

test("draws only the part of an edge that is in view, however close the map is", async (t) => {
  const page = await reportOf(t, compass);
  const { x, y } = await centreOf(page);
  await page.mouse.click(x, y);
  const drawn = await page.evaluateHandle(() => {
    const drawn = { farthest: 0 };
    OffscreenCanvasRenderingContext2D.prototype.lineTo = new Proxy(OffscreenCanvasRenderingContext2D.prototype.lineTo, {
      apply(lineTo, context, /** @type {[number, number]} */ point) {
        drawn.farthest = Math.max(drawn.farthest, ...point.map(Math.abs));
        lineTo.apply(context, point);
      },
    });
    return drawn;
  });

  await page.mouse.wheel(0, -2000);
  await page.waitForFunction(() => new Promise(requestAnimationFrame));

  const lost = await pixelsOf(page, "lost");
  assert.ok(lost.left < 10 && lost.right > 2 * x - 10 && lost.top < 100 && lost.bottom < y + 200);
  assert.ok((await drawn.jsonValue()).farthest < 2 * x + 50);
});

test("pans and zooms by pointer, and works by keyboard alone", async (t) => {
  const page = await reportOf(t, compass);
  const { x, y } = await centreOf(page);
  const forest = () => pixelsOf(page, "forest");
  const whole = await forest();

  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  assertNear((await forest()).left, whole.left - 60);
  await page.keyboard.press("Enter");
  assert.equal(await picked(page), "If hub – east fails");
  await page.keyboard.press("Escape");
  await page.keyboard.press("0");
  await page.keyboard.press("-");
  assert.ok((await forest()).left > whole.left + 60);

  await page.getByRole("button", { name: "Fit" }).click();
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y + 30, { steps: 2 });
  await page.mouse.up();
  assertNear((await forest()).left, whole.left + 40);
  assert.equal(await picked(page), null, "a drag is no click");

  await page.mouse.wheel(0, 300);
  await page.waitForFunction(() => new Promise(requestAnimationFrame));
  assert.ok((await forest()).left > whole.left + 140);
  await page.mouse.click(x + 40, y + 30);
  assert.equal(await picked(page), "If hub fails", "the point under the wheel stays");
});

test("draws worse harm darker, and marks a split by shape", async (t) => {
  const page = await reportOf(t, inRepository("samples/backbone.json"));
  const marks = await page.locator("#rows .mark").evaluateAll((marks) => marks.map((mark) => {
    const [red, green, blue] = getComputedStyle(mark).backgroundColor.match(/\d+/g)?.map(Number) ?? [];
    return { lightness: 0.21 * red + 0.72 * green + 0.07 * blue, diamond: mark.classList.contains("diamond") };
  }));
  const lightness = marks.map((mark) => mark.lightness);
  assert.deepEqual(lightness, lightness.toSorted((a, b) => a - b));
  assert.ok(new Set(lightness).size >= 4);
  assert.deepEqual(marks.slice(0, 3).map((mark) => mark.diamond), [true, true, false]);
});

test("paints a large network in slices, and says what it leaves out", async (t) => {
  const side = 150;
  const rows = Array.from({ length: side * side }, (_, at) => [
    ...(at % side > 0 ? [`${at},${at - 1},${10 + (at * 7) % 5}`] : []),
    ...(at >= side ? [`${at},${at - side},${10 + (at * 11) % 7}`] : []),
  ]);
  const page = await reportOf(t, await fileWith("grid.csv", ["source,target,weight", ...rows.flat()].join("\n")));
  await painted(page);
  assert.match(await page.locator("#caveats").innerText(), /layout is computed/);
  assert.match(await page.locator("#thinned").innerText(), /worst [\d,]+ of 22,500 vertices/);

  await page.locator("#search").fill("11325");
  await page.keyboard.press("Enter");
  assert.ok((await pixelsOf(page, "lost")).count > 100);
  assert.equal(await page.locator("#thinned").innerText(), "", "a pick zooms in far enough to mark every vertex");
});

test("zooms with two fingers, on a phone's screen", async (t) => {
  const page = await reportOf(t, compass, [], { viewport: { width: 400, height: 800 }, hasTouch: true });
  const { x, y } = await centreOf(page);
  const whole = await pixelsOf(page, "forest");
  const fingers = await page.context().newCDPSession(page);
  for (const [type, reach] of /** @type {const} */ ([["touchStart", 100], ["touchMove", 60], ["touchEnd", 60]])) {
    const touchPoints = type === "touchEnd" ? [] : [{ x: x - reach, y }, { x: x + reach, y }];
    await fingers.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  assertNear(x - (await pixelsOf(page, "forest")).left, 0.6 * (x - whole.left));
  assert.equal(await picked(page), null);
});

test("says which places are made up and which edges are not drawn", async (t) => {
  const names = Array.from({ length: 70 }, (_, at) => String(at));
  const edges = names.flatMap((source, at) => names.slice(at).map((target) => ({ source, target, weight: at })));
  const page = await reportOf(t, await graphFile(names.map((id, x) => (x < 67 ? { id, x, y: x * x } : id)), edges));
  assert.equal(
    await page.locator("#caveats").innerText(),
    "The places of 3 vertices without coordinates are made up. "
    + "Not drawn: 346 spare edges that no repair uses. Not drawn: 70 loops.",
  );
});

test("opens a network of one vertex", async (t) => {
  const page = await reportOf(t, await graphFile(["only"], []));
  const { x, y } = await centreOf(page);
  await page.mouse.click(x, y);
  assert.equal(await picked(page), "If only fails");
  assertNear((await pixelsOf(page, "lost")).left, x - 12);
});
