"""The glyph maps of glyph_maps.lua, as a plain matplotlib script would draw them.

It is given the merged areas, ready to draw: python3 matplotlib_glyphs.py SCENES.json FOLDER
"""
import json
import sys

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
from matplotlib.patches import Circle, Patch, Wedge

COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"]

with open(sys.argv[1]) as file:
    scenes = json.load(file)

for number, scene in enumerate(scenes, 1):
    width, height = scene["width"], scene["height"]
    figure = plt.figure(figsize=(width / 100, height / 100), dpi=100)
    axes = figure.add_axes([0, 0, 1, 1], xlim=(0, width), ylim=(height, 0))
    axes.axis("off")
    for xs, ys in scene["rings"]:
        axes.fill(xs, ys, facecolor="#f3f3f1", edgecolor="#a3a19b", linewidth=0.7)
    top = max(value for glyph in scene["glyphs"] for value in glyph["values"])
    for glyph in scene["glyphs"]:
        centre, ring = (glyph["x"], glyph["y"]), glyph["radius"] - 19.5
        axes.add_patch(
            Circle(centre, 19.5 + ring / 2, facecolor="white", edgecolor="#626266", linewidth=0.72 * ring)
        )
        for k, value in enumerate(glyph["values"]):
            radius = 19.5 * (value / top) ** 0.5
            axes.add_patch(Wedge(centre, radius, 90 * k - 90, 90 * k, facecolor=COLOURS[k]))
    figure.text(0.035, 0.94, scene["title"], size=29, weight="bold")
    handles = [Patch(facecolor=colour, label=name) for colour, name in zip(COLOURS, scene["names"])]
    axes.legend(handles=handles, title="The average glyph", loc="lower left", frameon=False)
    figure.savefig(f"{sys.argv[2]}/matplotlib-{number % 2}.png")
    plt.close(figure)
