# What a camera would make of `drop-info --table shapes`: the axes in microns, with Gaussian noise of the relative size
# `noise`, from the given `seed`.
function uniform() {
    state = state * 48271 % 2147483647
    return state / 2147483647
}

function blurred(value) { return value * (1 + noise * sqrt(-2 * log(uniform())) * cos(6.283185307179586 * uniform())) }

BEGIN {
    state = 1 + 7919 * seed
    for (i = 0; i < 10; i++) uniform()
    print "t [s],long [um],short [um]"
}

!/^#/ && NF { printf "%.9g,%.12g,%.12g\n", $2, blurred(1e6 * $5), blurred(1e6 * $7) }
