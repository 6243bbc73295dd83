"""Writes one ellipsoid into the working folder in every kind of file, and as people's programs save them."""
import struct

import numpy as np

AXES, CENTER, RINGS = np.array([1.5, 1.0, 0.7]), np.array([30.0, -20.0, 10.0]), 14

# Rings that crowd towards one pole, with a seam of doubled vertices, and quadrilaterals that collapse at the poles.
theta, phi = np.meshgrid(np.pi * np.linspace(0, 1, RINGS + 1) ** 1.5, np.linspace(0, 2 * np.pi, 2 * RINGS + 1), indexing="ij")
normals = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1).reshape(-1, 3)
points = CENTER + AXES * normals
WIDTH = 2 * RINGS + 1
quads = [(i, i + WIDTH, i + WIDTH + 1, i + 1) for i in range(RINGS * WIDTH) if i % WIDTH < WIDTH - 1]
triangles = [corners for a, b, c, d in quads for corners in ((a, b, c), (a, c, d))]


def numbers(values):
    return " ".join(f"{value:.9g}" for value in values)


def save(name, lines, end="\n", tail=b"", encoding="ascii"):
    with open(name, "wb") as file:
        file.write("".join(line + end for line in lines).encode(encoding) + tail)


def ply(name, form, faces, order, end="\n"):
    head = ["ply", f"format {form} 1.0", "comment made by a test", f"element vertex {len(points)}", "property uchar red"]
    head += [f"property double {axis}" for axis in "xyz"] + [f"property float n{axis}" for axis in "xyz"]
    head += [f"element face {len(faces)}", "property list uchar int vertex_indices", "property short flags", "end_header"]
    if order is None:
        rows = [f"10 {numbers(p)} {numbers(n)}" for p, n in zip(points, normals)]
        return save(name, head + rows + [f"{len(face)} {numbers(face)} -1" for face in faces], end)
    tail = b"".join(struct.pack(order + "B3d3f", 10, *p, *n) for p, n in zip(points, normals))
    return save(name, head, end, tail + b"".join(struct.pack(f"{order}B{len(f)}ih", len(f), *f, -1) for f in faces))


facets = [["facet normal 0 0 0", " outer loop", *(f"  vertex {numbers(points[i])}" for i in t), " endloop", "endfacet"] for t in triangles]
save("text.stl", ["solid a vertex", *sum(facets, []), "endsolid"])
save("windows.STL", ["SOLID", *(line.upper() for facet in facets for line in facet), "ENDSOLID"], "\r\n")
save("binary.stl", [], tail=b"solid".ljust(80) + struct.pack("<I", len(triangles))
     + b"".join(struct.pack("<12fH", 0, 0, 0, *points[list(t[::-1])].ravel(), 7) for t in triangles))
vertices = [f"v {numbers(p)} 0.5 0.5 0.5" for p in points] + [f"vn {numbers(n)}" for n in normals]
save("quads.obj", ["# a drop", "o drop", *vertices, "s 1", *("f " + " ".join(f"{i + 1}//{i + 1}" for i in q) for q in quads)], "\r\n")
save("backwards.obj", [*vertices, *("f " + " ".join(str(i - len(points)) for i in t[::-1]) for t in triangles)], encoding="utf-8-sig")
ply("text.ply", "ascii", quads, None, "\r\n")
ply("little.ply", "binary_little_endian", triangles, "<")
ply("big.ply", "binary_big_endian", quads, ">", "\r\n")
ply("cloud.ply", "binary_little_endian", [], "<")
save("points.csv", ["x,y,z", *(numbers(p).replace(" ", ",") for p in points)])
save("open.obj", [*vertices, *("f " + numbers(np.array(q) + 1) for q in quads[:-WIDTH])])
