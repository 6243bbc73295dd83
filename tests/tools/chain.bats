# The tools as filters: pipes, repeatability, options, and refusals that name their cause.
# shellcheck disable=SC2154 # assert_fails sets $stderr

load common
load stages

TOOLS=(shgeom stokes-solve evolve-forward evolve-adjoint gradient bbstep fdcheck drop-info drop-export feedback-step)

@test "pipes, files and process substitution give the same bytes" {
    shgeom "$UNSTEADY" | evolve-forward -q | evolve-adjoint - | gradient | cmp - gradient.h5
    gradient <(evolve-adjoint <forward.h5) | cmp - gradient.h5
    shgeom "$STATIC" | stokes-solve -q --probe "$FIXTURES/probes.csv" | stokes-solve --adjoint | gradient |
        cmp - static-gradient.h5
}

@test "a second run gives the same bytes, whatever the clock and the heap hold" {
    sleep 1
    MALLOC_PERTURB_=85 shgeom "$UNSTEADY" | cmp - design.h5
    MALLOC_PERTURB_=85 evolve-forward -q design.h5 | cmp - forward.h5
    MALLOC_PERTURB_=85 evolve-adjoint forward.h5 | cmp - adjoint.h5
    MALLOC_PERTURB_=85 bbstep -q gradient.h5 | cmp - <(MALLOC_PERTURB_=170 bbstep -q gradient.h5)
}

@test "one and two threads give the same bytes" {
    export OMP_WAIT_POLICY=passive # spinning threads crawl on a busy machine
    for name in unsteady-pair unsteady-shear; do
        shgeom "$CASES/$name.ini" -s surface.degree=10 -s time.end=0.1 -o start.h5
        OMP_NUM_THREADS=1 iterate -q <start.h5 >one.h5
        OMP_NUM_THREADS=2 iterate -q <start.h5 | cmp - one.h5
    done
    OMP_NUM_THREADS=2 stokes-solve -q static.h5 --probe "$FIXTURES/probes.csv" | cmp - flow.h5
    OMP_NUM_THREADS=2 stokes-solve --adjoint flow.h5 | gradient | cmp - static-gradient.h5
}

@test "the narrowest instruction set gives the same numbers" {
    DROPWISE_ISA=portable iterate -q <design.h5 >next.h5
    assert_close "$(get next.h5 /optimizer/gradient)" "$(get gradient.h5 /gradient/value)" 1e-9
    DROPWISE_ISA=vax assert_fails 2 "not available" shgeom "$STATIC"
}

@test "the surfaces do not drift from stage to stage" {
    assert_equal "$(bbstep -q gradient.h5 | iterate -q | get - /geometry/points)" "$(get design.h5 /geometry/points)"
}

@test "every tool has help, a version and a sound man page" {
    for tool in "${TOOLS[@]}"; do
        assert_contains "$("$tool" -h)" "Usage: $tool"
        assert_below "$("$tool" --help | wc -L)" 80
        assert_contains "$("$tool" --version)" "$tool (Dropwise) "
        assert_equal "$("$tool" --man | groff -man -ww -z 2>&1)" ""
        assert_fails 2 "unknown option --bogus" "$tool" --bogus
    done
    assert_contains "$(shgeom --keys)" viscosity_ratio
    assert_contains "$(shgeom --keys-man)" .TH
}

@test "options stand anywhere and in any usual form" {
    shgeom -qs fluid.capillary=0.1 -oa.h5 "$STATIC"
    shgeom "$STATIC" --set=fluid.capillary=0.1 --output -b.h5
    cmp a.h5 ./-b.h5
    assert_contains "$(drop-info --get history -- -b.h5)" "shgeom -s fluid.capillary=0.1 "
    assert_fails 2 "needs a value" gradient adjoint.h5 -o
    assert_fails 2 "two inputs" gradient adjoint.h5 out.h5
    assert_fails 2 "given twice" gradient adjoint.h5 -o a -o b
    assert_fails 2 "takes no value" bbstep --check=yes
    assert_fails 2 "a positive number" fdcheck --tolerance -1
    assert_fails 2 "separated by commas" fdcheck --steps 1e-2,,1e-3
    assert_fails 2 "must fall" fdcheck --steps 1e-3,1e-2
    assert_fails 2 "whole number from 1" drop-export --every 0
}

@test "a bad case names its cause and spares the output" {
    printf '[drop.a]\nradius = one\n' >malformed.ini
    assert_spares 2 "shgeom: malformed.ini:2:" shgeom malformed.ini
    assert_spares 2 "absent.ini" shgeom absent.ini
    assert_spares 2 "divergence" shgeom "$STATIC" -s 'flow.extension.velocity=x,y,z'
    assert_spares 2 "overlap" shgeom "$UNSTEADY" -s 'drop.a.center=1,0,0'
}

@test "an unstable step is a breakdown that spares the output" {
    shgeom "$UNSTEADY" -s fluid.capillary=1e-4 -o stiff.h5
    assert_spares 3 "time.step" evolve-forward stiff.h5
    assert_contains "$stderr" old.h5.partial
    assert_equal "$(get old.h5.partial stage)" partial
}

@test "a file of the wrong stage names the tool to run first" {
    assert_spares 2 "run evolve-forward first" evolve-adjoint design.h5
    assert_spares 2 "run evolve-forward first" evolve-adjoint adjoint.h5
    assert_spares 2 "run evolve-adjoint first" gradient forward.h5
    assert_spares 2 "run evolve-forward | evolve-adjoint | gradient first" bbstep design.h5
    assert_spares 2 "run evolve-adjoint | gradient first" bbstep forward.h5
    assert_spares 2 "run gradient first" bbstep adjoint.h5
    assert_spares 2 "run stokes-solve first" stokes-solve --adjoint static.h5
    assert_spares 2 "run stokes-solve --adjoint first" gradient flow.h5
    assert_spares 2 "stokes-solve" evolve-forward static.h5
    assert_spares 2 "stokes-solve --adjoint" evolve-adjoint flow.h5
    assert_spares 2 "run shgeom" evolve-forward "$UNSTEADY"
    assert_spares 2 "the tool before this one" gradient </dev/null
}

@test "an unsteady design has a flow at time 0, but no cost or static adjoint" {
    stokes-solve -q design.h5 -o start.h5
    assert_close "$(get start.h5 /flow/drop_velocity)" "$(get forward.h5 /forward/drop_velocity | sed -n 1p)" 1e-4
    assert_spares 2 "evolve-adjoint" stokes-solve --adjoint start.h5
    assert_fails 2 "run evolve-forward first" bbstep --check start.h5
}

@test "a later file serves as its design" {
    assert_equal "$(evolve-forward -q gradient.h5 | get - /cost/value)" "$(get forward.h5 /cost/value)"
    assert_equal "$(stokes-solve -q static-gradient.h5 | get - /cost/value)" "$(get flow.h5 /cost/value)"
    assert_equal "$(gradient gradient.h5 | get - /gradient/value)" "$(get gradient.h5 /gradient/value)"
}

@test "-s takes effect, unless it contradicts the file" {
    assert_equal "$(evolve-forward -q design.h5 -s cost.track=3 | get - /cost/value)" \
        "$(shgeom "$UNSTEADY" -s cost.track=3 | evolve-forward -q | get - /cost/value)"
    assert_spares 2 "run evolve-forward again" evolve-adjoint forward.h5 -s fluid.capillary=2
    assert_spares 2 "run stokes-solve again" stokes-solve --adjoint flow.h5 -s cost.volume=2
    assert_spares 2 "run shgeom again" evolve-forward design.h5 -s surface.degree=6
    bbstep -q gradient.h5 -o next.h5
    assert_spares 2 "optimisation under way" evolve-forward next.h5 -s cost.track=3
    evolve-adjoint forward.h5 -s fluid.capillary=2/2 -s optimize.iterations=7 -o same.h5
    assert_contains "$(get same.h5 /case/resolved)" "optimize.iterations = 7"
}

@test "a file stands alone, with the empty cells and names of its tables" {
    printf 'name,x,y,z,radius,capillary\none,0,0,0,1,inf\ntwo,4,0,0,0.5,\n' >drops.csv
    printf '[fluid]\ngravity = 0,0,1\ncapillary = 0.3\n[drops]\ntable = drops.csv\n[surface]\ndegree = 4\n' >case.ini
    shgeom case.ini -o table.h5
    printf '[fluid]\ngravity = 0,0,1\n[drop.one]\ncapillary = inf\n[drop.two]\ncenter = 4,0,0\nradius = 0.5
capillary = 0.3\n[surface]\ndegree = 4\n' | shgeom | stokes-solve -q -o sections.h5
    rm drops.csv case.ini
    stokes-solve -q table.h5 -o solved.h5
    assert_equal "$(get solved.h5 /flow/velocity)" "$(get sections.h5 /flow/velocity)"
    assert_equal "$(get solved.h5 /geometry/names)" $'one\ntwo'
}

@test "--from takes the last surfaces, at any degree" {
    last=$(get forward.h5 /forward/centroid | tail -n 1)
    shgeom "$UNSTEADY" --from forward.h5 -o same.h5
    assert_near "$(get same.h5 /geometry/points)" "$(get forward.h5 /forward/final_points)" 1e-14
    assert_near "$(shgeom "$UNSTEADY" --from gradient.h5 -s surface.degree=9 | get - /geometry/centroid)" "$last" 1e-7
    assert_near "$(shgeom "$UNSTEADY" --from same.h5 -s surface.degree=3 | get - /geometry/centroid)" "$last" 1e-4
    assert_spares 2 "has 2 drops and the case has 1" shgeom "$STATIC" --from forward.h5
}

@test "the fingerprint follows the case and the surfaces, but not the iterations" {
    read -r plain iterations < <(shgeom --fingerprint "$UNSTEADY")
    assert_equal "$iterations" 2
    assert_equal "$(shgeom --fingerprint "$UNSTEADY" -s optimize.iterations=9)" "$plain 9"
    assert_equal "$({
        echo "$plain 2"
        shgeom --fingerprint "$UNSTEADY" -s cost.track=2
        shgeom --fingerprint "$UNSTEADY" --from design.h5
        shgeom --fingerprint "$UNSTEADY" --from forward.h5
    } | sort -u | wc -l)" 4
}

@test "without a cost on the drops there are no records, and the gradient is the effort's" {
    evolve-forward -q design.h5 -s cost.track=0 -o idle.h5
    assert_fails 2 "no dataset" get idle.h5 /forward/record
    assert_fails 0 "sensitivities are zero" evolve-adjoint idle.h5 -o back.h5
    # effort times the trapezoidal sum of the amplitude against each knot's hat
    assert_close "$(gradient back.h5 | get - /gradient/value)" "1.3125e-5 1.6875e-5 2e-5" 1e-13
}

@test "without controls there is a shape gradient, but no step or check" {
    shgeom "$STATIC" -s optimize.control=flow | stokes-solve -q | stokes-solve --adjoint | gradient -o none.h5
    assert_near "$(get none.h5 /gradient/shape)" "$(get static-gradient.h5 /gradient/shape)" 1e-8
    assert_spares 2 "no controls" bbstep none.h5
    assert_spares 2 "no controls" fdcheck none.h5
}

@test "work that cannot fit is refused at once" {
    shgeom "$UNSTEADY" -s time.step=1e-7 -s surface.degree=48 -o long.h5
    assert_spares 2 "limit for a file" evolve-forward long.h5
    awk 'BEGIN { print "x,y,z,radius"; for (i = 0; i < 90000; i++) print 3 * i ",0,0,1" }' >drops.csv
    printf '[drops]\ntable = drops.csv\n[surface]\ndegree = 128\n' >vast.ini
    assert_spares 2 "GB of memory" shgeom vast.ini
}

# within_80_mb COMMAND...
within_80_mb() (
    ulimit -v 80000
    "$@"
)

# bats test_tags=long
@test "each advice of a refusal for memory brings the case under the limit" {
    row() { awk -v count="$1" 'BEGIN { print "x,y,z,radius"; for (i = 0; i < count; i++) print 4 * i ",0,0,1" }' >drops.csv; }
    printf '%s\n' '[drops]' 'table = drops.csv' '[fluid]' 'viscosity_ratio = 2' '[flow.a]' 'velocity = y, 0, 0' \
        '[solver]' 'tolerance = 1e-2' >row.ini
    row 80
    shgeom row.ini -o design.h5
    assert_fails 2 "GB of memory" within_80_mb stokes-solve design.h5 -o flow.h5
    [[ $stderr =~ degree\ =\ ([0-9]+).*keep\ ([0-9]+) ]]
    local degree=${BASH_REMATCH[1]} drops=${BASH_REMATCH[2]}
    shgeom row.ini -s "surface.degree=$degree" | within_80_mb stokes-solve -q -o flow.h5
    row "$drops"
    shgeom row.ini | within_80_mb stokes-solve -q -o flow.h5
    row 1
    shgeom row.ini -s solver.quadrature=qbx -s qbx.elements=256,256 -s qbx.oversampled_order=63 -s surface.degree=24 -o design.h5
    assert_fails 2 "quadrature = spectral" within_80_mb stokes-solve design.h5 -o flow.h5
    within_80_mb stokes-solve -q design.h5 -s solver.quadrature=spectral -o flow.h5
}
