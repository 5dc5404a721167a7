// What both pages must look like, at any size.

import assert from "node:assert/strict";

export const SIZES = {
  phone: { width: 360, height: 740 },
  tablet: { width: 800, height: 1100 },
  laptop: { width: 1093, height: 520 },
  desktop: { width: 1920, height: 1080 },
};

/** `axe` is the caller's axe-core. Its experimental rule for labels is asked for too. */
export async function assertAccessible(page, axe) {
  await page.evaluate(axe.source);
  const options = { rules: { "label-content-name-mismatch": { enabled: true } } };
  const { violations } = await page.evaluate((options) => window.axe.run(options), options);
  const describe = ({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`;
  assert.deepEqual(violations.map(describe), []);
}

/** No control covers another or leaves its panel; from a laptop up, all is in sight at once. */
export async function assertFits(page) {
  const faults = await page.evaluate(() => {
    const isInside = (box, outer) =>
      box.left >= outer.left - 1 &&
      box.right <= outer.right + 1 &&
      box.top >= outer.top - 1 &&
      box.bottom <= outer.bottom + 1;
    const overlap = (one, other) =>
      Math.min(one.right, other.right) - Math.max(one.left, other.left) > 2 &&
      Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 2;
    const parts =
      "header :is(button, select, input, output), .title > *, .bar > *, #picture, #caption, #transfers";
    const shown = [...document.querySelectorAll(parts)].filter((it) => it.checkVisibility());
    const found = [];
    for (const [at, part] of shown.entries()) {
      const box = part.getBoundingClientRect();
      const name = part.id || part.textContent;
      if (!isInside(box, part.closest("section, header").getBoundingClientRect()))
        found.push(`${name} is cut`);
      for (const other of shown.slice(at + 1)) {
        if (overlap(box, other.getBoundingClientRect())) found.push(`${name} covers ${other.id}`);
      }
    }
    const { scrollWidth, scrollHeight } = document.documentElement;
    if (scrollWidth > innerWidth) found.push("the page scrolls sideways");
    if (innerWidth > 1000 && scrollHeight > innerHeight) found.push("the page scrolls");
    return found;
  });
  assert.deepEqual(faults, [], JSON.stringify(page.viewportSize()));
}
