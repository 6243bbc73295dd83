# How surfaces are coloured by `field`, from colour_min to colour_max.
set palette defined (0 '#3f5fc4', 1 '#3a9fd8', 2 '#5fcfb4', 3 '#c8e070', 4 '#ffd24a', 5 '#f58a3c')
middle = (colour_min + colour_max) / 2
reach = larger((colour_max - colour_min) / 2, 0.02 * abs(middle))
set cbrange [middle - reach:middle + reach]
set cbtics tic_step(2 * reach, 6)
set cblabel field
set colorbox vertical user origin screen (panels == 1 ? 0.86 : 0.9), 0.25 size screen 0.018, 0.5
set pm3d depthorder lighting primary 0.35 specular 0.12 noborder
