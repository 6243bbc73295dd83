# For feedback.sh: reads the controls of a plan from `first` to `last`, one a line, and prints what is `wanted` of each
# flow between `from` and `to`. The environment has the flows' SECTIONS and their KNOTS, one a line.

# The amplitude of the flow whose knots start at `base`. It never passes them by rounding, since they may be bounds.
function at(time,    place, knot, a, b, value) {
    place = (time - first) / (last - first) * (knots - 1)
    if (place >= knots - 1) return control[base + knots - 1]
    knot = int(place)
    a = control[base + knot]
    b = control[base + knot + 1]
    value = a + (place - knot) * (b - a)
    return (value - a) * (value - b) > 0 ? b : value
}

# The trapezoidal rule is exact between the knots.
function mean(    knot, time, previous, sum) {
    if (knots == 1) return control[base]
    previous = from
    for (knot = 1; knot <= knots; knot++) {
        time = first + knot * (last - first) / (knots - 1)
        if (time > to || knot == knots) time = to
        if (time <= previous) continue
        sum += (time - previous) * (at(previous) + at(time)) / 2
        previous = time
    }
    return sum / (to - from)
}

function schedule(    knot, text) {
    for (knot = 0; knot < knots; knot++)
        text = text sprintf("%s%.17g", knot ? ", " : "", at(from + (knot ? knot * (to - from) / (knots - 1) : 0)))
    return text
}

{ control[NR - 1] = $1 + 0 }

END {
    split(ENVIRON["KNOTS"], knots_of, "\n")
    flows = split(ENVIRON["SECTIONS"], section, "\n")
    base = 0
    for (flow = 1; flow <= flows; flow++) {
        knots = knots_of[flow] + 0
        if (wanted == "mean") printf "%.17g\n", mean(); else print section[flow] ".schedule=" schedule()
        base += knots
    }
}
