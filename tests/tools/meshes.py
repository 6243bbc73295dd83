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

save("mac.ply", [open("text.ply").read().replace("\n", "\r")], "")

# Other programs' habits.
text = open("text.stl").read()
binary, little = (open(name, "rb").read() for name in ("binary.stl", "little.ply"))
save("one-line.stl", [" ".join(text.split())])
save("named.stl", [text.replace("solid a vertex", "solid_1")])
save("zero.stl", [], tail=binary[:80] + bytes(4) + binary[84:])
save("behind.stl", [], tail=binary[:80] + struct.pack("<I", 7) + binary[84:])
save("filler.stl", [], tail=binary[:80] + 4 * b"\xff" + binary[84:])
save("padded.stl", [], tail=binary + bytes(500))
save("signed.stl", [], tail=binary + 5 * b"written by a program, version 1.0.2 (c) ")
save("marked.ply", [], tail=b"\xef\xbb\xbf" + little.replace(b"end_header\n", b"end_header\r\n"))


def faces(polygons, end=""):
    return ["f " + " ".join(str(i + 1) for i in polygon) + end for polygon in polygons]


save("two-sided.obj", [*vertices, *faces(quads), *faces(q[::-1] for q in quads)])
save("crossed.obj", [*vertices, *faces(triangles), *faces(t for a, b, c, d in quads for t in ((d, c, b), (d, b, a)))])
save("open-crossed.obj", [*vertices, *faces(t for a, b, c, d in quads[:-3 * WIDTH] for t in ((a, b, c), (a, c, d), (d, c, b), (d, b, a)))])
save("mixed.obj", [*vertices, *faces(t[::1 if i % 3 else -1] for i, t in enumerate(triangles + triangles[:99]))])
save("strays.obj", [*vertices, "v 1e12 0 0", "v nan nan nan", "f 1 2", *faces(quads)])
save("comments.obj", [*(f"v {x:.9g}\\\n{y:.9g} \\ \n{z:.9g}#!" for x, y, z in points), *(f.replace(" ", "\\\n", 2) for f in faces(quads, "# a face"))])
save("nurbs.obj", [*vertices, "cstype rat bspline", "deg 3 3", "surf 0 1 0 1 " + numbers(range(1, len(points) + 1)), "end"])
save("ring.obj", [f"v {(1 + 0.7 * np.cos(2 * t)) * np.cos(p)} {(1 + 0.7 * np.cos(2 * t)) * np.sin(p)} {0.7 * np.sin(2 * t)}"
                  for t, p in zip(theta.ravel(), phi.ravel())] + faces(quads))

rows, counts = [numbers(p) for p in points], f"{len(points)} {len(quads)} 0"
polygons = [f"4 {numbers(q)}" for q in quads]
save("plain.off", ["# a drop", "OFF", "", counts + " # no edges", *rows, *polygons], "\r\n")
save("joined.off", ["OFF" + counts, *rows, *polygons])
save("one-line.off", ["OFF", counts, *rows, *polygons], " ")
save("coloured.off", ["CNOFF " + counts, *(f"{row} {numbers(n)} 255 0 0 255" for row, n in zip(rows, normals)), *(p + " 0.5 0.5 1" for p in polygons)])
save("bare.off", [counts, *rows, *polygons])

save("normals.xyz", ["# from normals.xyz", *(f"{row} {numbers(n)}" for row, n in zip(rows, normals))])
save("scan.pts", [str(len(rows)), *(row + " -1024 255 0 0" for row in rows)], "\r\n")
save("compare.asc", ["//X Y Z Scalar_field", str(len(rows)), *(row + " nan" for row in rows)])
save("commas.txt", ["% a drop", *(row.replace(" ", ", ") + ", 7" for row in rows)])
save("german.txt", [(row + " 0.5").replace(" ", ";").replace(".", ",") for row in rows])
save("backwards.txt", ["# z y x", *(numbers(p[::-1]) for p in points)])
save("gaps.xyz", ["nan nan nan", *rows, "NaN 1 inf", "0 0 0", "-9999 -9999 -9999"])
