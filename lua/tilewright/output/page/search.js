// Finds a region by its name or id, whatever the case and accents.
import { make, part } from "./dom.js";
/** @import { Regions } from "./types.js" */

/** @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

/**
 * @param {Regions} regions
 * @param {(region: number) => void} chosen
 */
export function addSearch({ ids, names }, chosen) {
  const keys = names.map(folded);
  const input = make("input", {
    type: "search",
    placeholder: "Find a region",
    ariaLabel: "Find a region",
    role: "combobox",
    autocomplete: "off",
  });
  const list = make("ul", { id: "tw-found", role: "listbox", hidden: true });
  /** @type {number[]} */
  let found = [];
  let current = 0;

  /** @param {boolean} open */
  function show(open) {
    list.hidden = !open;
    input.ariaExpanded = String(open);
    list.replaceChildren(
      ...found.map((region, i) =>
        make(
          "li",
          { role: "option", ariaSelected: String(i === current), onmousedown: () => take(region) },
          names[region],
          " ",
          make("small", {}, ids[region] === names[region] ? "" : ids[region]),
        ),
      ),
    );
    if (found.length === 0) list.append(make("li", {}, "No region has that name"));
  }

  /** @param {number} region */
  function take(region) {
    input.value = names[region];
    show(false);
    part("stage").scrollIntoView({ block: "nearest" });
    chosen(region);
  }

  input.oninput = () => {
    const word = folded(input.value);
    /** @type {number[][]} */
    const ranks = [[], [], []];
    keys.forEach((key, region) => {
      const at = key.indexOf(word);
      if (key === word || ids[region].toLowerCase() === word) ranks[0].push(region);
      else if (at >= 0) ranks[at === 0 ? 1 : 2].push(region);
    });
    found = word ? ranks.flat().slice(0, Math.max(8, Math.min(ranks[0].length, 40))) : [];
    current = 0;
    show(word !== "");
  };
  input.onkeydown = (event) => {
    if (event.key === "Enter" && found.length) take(found[current]);
    if ((event.key !== "ArrowDown" && event.key !== "ArrowUp") || !found.length) return;
    event.preventDefault();
    current = (current + found.length + (event.key === "ArrowUp" ? -1 : 1)) % found.length;
    show(true);
  };
  input.onblur = () => show(false);
  input.setAttribute("aria-controls", list.id);
  if (ids.length) part("search").append(input, list);
}
