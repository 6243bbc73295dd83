#include <stdio.h>
#include <string.h>

#include "case/columns.h"
#include "case/csv.h"
#include "support.h"

static Status parse_bytes(const char *bytes, size_t size, TableKind kind, Table *table) {
    Text text;
    TRY(text_decode("a.csv", bytes, size, &text));
    const Status status = csv_parse(&text, kind, table);
    text_release(&text);
    return status;
}

static Status parse(const char *content, TableKind kind, Table *table) {
    return parse_bytes(content, strlen(content), kind, table);
}

static const char CLEAN[] = "t,x,y,z\n0,-1.5,2,0.001\n1.25,3,4,5\n";

static void check_path(const char *bytes, size_t size) {
    const double expected[] = {0, -1.5, 2, 0.001, 1.25, 3, 4, 5};
    Table table = {0};
    assert_ok(parse_bytes(bytes, size, TABLE_PATH, &table));
    assert_int_equal(table.rows, 2);
    assert_int_equal(table.columns, 4);
    assert_memory_equal(table.values, expected, sizeof expected);
    table_release(&table);
}

TEST(a_path_reads_the_same_however_it_was_saved) {
    const char *variants[] = {
        CLEAN,
        "t,x,y,z\n-,-,-,-\n0,-1.5,2,0.001\n1.25,3,4,5\n",
        "% t x y z\n0 -1.5 2 1\u00d710-3\n1.25 3 4 5\n",
        "\xef\xbb\xbft,x,y,z\r\n0,-1.5,2,0.001\r\n1.25,3,4,5",
        "t,x,y,z\r-0,-1.5,2,0.001\r1.25,3,4,5\r\x1a",
        "# Ga\xeb\x96\n  Time (s) , X [mm], y ,Z\n 0, \u22121.5, 2, 1d-3 # a, b\n\n,,,\n1.25,3,4,5\n",
        "\"t\",\"x\",\"y\",\"z\"\n\"0\",\"-1,5\",\"2\",\"0,001\"\n\"1,25\",\"3\",\"4\",\"5\"\n",
        "sep=;\nt;x;y;z;\n0;-1,5;2;1,0e-3;\n1,250;3;4;5;\n;;;;\n",
        "t\tx\ty\tz\n0\t-1,5\t2\t0,001\n1,25\t3\t4\t5\n",
        "z,y,note,x,t\n0.001,2,\"a, \"\"b\"\"\nc\",-1.5,0\n5,4,,3,1.25\n",
        "t x y z of the \"left drop\nExported,2024-01-05\n\nt,x,y,z\n0,-1.5,2,0.001\n1.25,3,4,5\n",
        ",t,x,y,z\n0,0,-1.5,2,0.001\n1,1.25,3,4,5\n",
        "# t,x,y,z\n0 -1.5 2 0.001\n1.25  3\t4 5 \n",
        "# x y z t\n-1.5 2 0.001 0\n3 4 5 1.25\n",
        "# drop time x y z name\n0 0 -1.5 2 0.001 \"a b\"\n0 1.25 3 4 5 \"a b\"\n",
        "t,x,y,z # seconds, metres\n0,-1.5,2,0.001 ; first, of two\n1.25,3,4,5#\n",
        "t x y z ; at time t\n0 -1.5 2 0.001 # first\n1.25 3 4 5 ; last\n",
        "t,Drop #,x,y,z\n0,#1,-1.5,2,0.001\n1.25,a;b,3,4,5\n",
        "# the point x y z at time t\n0,-3/2,2,0.001\n1.25,3,4,5\n",
        "```csv\nt,x,y,z\n0,-1.5,2,0.001\n# 1,1,1,1\n1.25,3,4,5\n```\n",
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) check_path(variants[i], strlen(variants[i]));
}

TEST(utf_16_and_32_read_in_either_byte_order) {
    for (size_t width = 2; width <= 4; width += 2)
        for (size_t big = 0; big < 2; big++) {
            char bytes[4 * sizeof CLEAN] = {0};
            const size_t low = big ? width - 1 : 0;
            bytes[low] = '\xff';
            bytes[big ? low - 1 : 1] = '\xfe';
            for (size_t i = 0; CLEAN[i]; i++) bytes[(i + 1) * width + low] = CLEAN[i];
            check_path(bytes, width * sizeof CLEAN);
            if (width == 2) check_path(bytes + 2, 2 * strlen(CLEAN));
            assert_fails(parse_bytes(bytes, width * sizeof CLEAN - 1, TABLE_PATH, &(Table){0}),
                         STATUS_BAD_INPUT, "damaged UTF-");
        }
}

TEST(what_is_ambiguous_or_wrong_gets_its_line_and_cause) {
    const char *examples[][2] = {
        {"", "a.csv: the table is empty"},
        {"t,x,y,z\n", "a.csv:1: the table has no rows"},
        {"t,x,y\n0,1,2\n", "a.csv:1: the column z is missing"},
        {"t,x,y,z,X\n0,1,2,3,4\n", "a.csv:1: the column x is repeated"},
        {"a,b,c,d\n0,1,2,3\n", "a.csv:1: no header"},
        {"0,1,2,3\nt,x,y,z\n1,1,2,3\n", "a.csv:1: a row of numbers stands above"},
        {"t,x,y,z\nwhen,left,high,out\n0,1,2,3\n", "a.csv:2: words stand"},
        {"t [s],x,y,z\nms,m,m,m\n0,1,2,3\n", "a.csv:2: the column t has two units"},
        {"t,x,y,z\n1 ms,1,2,3\n2,1,2,3\n", "line 2 has a unit in this column, and line 3 has none"},
        {"t,x,y,z\n1 mm,1,2,3\n", "wrong dimension"},
        {"t,x,y,z\n0,10-3,2,3\n", "exponent"},
        {"t,x,y,z\n\n0,1,2\n", "a.csv:3: the row has 3 cells"},
        {"t,x,y,z\n0,1,5,2,3\n", "a.csv:2: the row has 5 cells"},
        {"t,x,y,z\n0,,2,3\n", "a.csv:2: the cell of column x is empty"},
        {"t,x,y,z\n0,NaN,2,3\n", "'NaN' in column x"},
        {"t,x,y,z\n0,-inf,2,3\n", "not a finite number"},
        {"t,x,y,z\n0,1,2,3\n#DIV/0!,1,2,3\n", "a.csv:3: '#DIV/0!' in column t stands for no value"},
        {"t,x,y,z\n0,(1.5),2,3\n", "minus sign"},
        {"t,x,y,z\n2024-01-05,1,2,3\n", "date"},
        {"t,x,y,z\n0,\"1,2,3\n", "a.csv:2: a quote is never closed"},
        {"t,x,y,z\n0,\"1,250\",2,3\n", "a.csv:2: '1,250' may be a decimal"},
        {"t;x;y;z\n0,5;1;2;3\n1;1.250;2;3\n", "a.csv:3: '1.250' may be a decimal"},
        {"t;x;y;z\n0;1.250,5;2;3\n", "one decimal mark"},
        {"id,t,x,y,z\na,0,1,2,3\nTotal,0,1,2,3\n", "a.csv:3: 'Total' marks a summary"},
        {"t,x,y,z\n0,1,2,\x1b[0m\n", "a.csv:2: not plain text"},
        {"t,x,y,z\n0,1,2,3;5\n", "cannot read '3;5'"},
        {"PK\3\4", "save it as CSV"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_fails(parse(examples[i][0], TABLE_PATH, &(Table){0}), STATUS_BAD_INPUT, examples[i][1]);
}

static Status parse_si(const char *content, Table *table) {
    TRY(parse(content, TABLE_MEASURED, table));
    const Status status = columns_convert(table, true);
    if (status != STATUS_OK) table_release(table);
    return status;
}

TEST(units_are_read_wherever_a_table_has_them) {
    const char *variants[] = {
        "t [ms],long (um),inclination [deg]\n0,60,90\n2,50,45\n",
        "T [MS],LONG [UM],INCLINATION [DEG]\n0,60,90\n2,50,45\n",
        "t/ms,long / \u00b5m,inclination/\u00b0\n0,60,90\n2,50,45\n",
        "time_ms,long in microns,inclination_deg,long/short\n0,60,90,1\n2,50,45,1\n",
        "t/(10\u207b\u00b3 s);long [10^-6 m];inclination {degrees}\n0;60;90\n2;50;45\n",
        "t [ms] long [ um ] inclination (deg)\n0 60 90\n2 50 45\n",
        "# t / ms  long/um  inclination / deg\n0 60 90\n2 50 45\n",
        "//t [ms],long [um],t_min,inclination [deg]\n0,60,7,90\n2,50,7,45\n",
        "t,long,inclination\nms,um,deg\n0,60,90\n2,50,45\n",
        "name,t,long,inclination\n\n,,,\nunits,(ms),[\u03bcm],\u00b0\na,0,60,90\na,2,50,45\n",
        "t long inclination\n[ms] [1e-6 m] [deg]\n0 60 90\n2 50 45\n",
        "t,long,inclination\n# ms, um, deg\n0,60,90\n2,50,45\n",
        "# t long inclination\n# units: ms um deg\n0,60,90\n2,50,45\n",
        "ms,um,deg\nt,long,inclination\n0,60,90\n2,50,45\n",
        "t,long,inclination\n# all in mm\n0,60 um,90 deg\n2 ms,0.05mm,pi/4\n",
        "t long inclination\n0 ms 60 um 90 deg\n2 ms 5\u00d710\u207b\u2075 m 45\u00b0\n",
        "t [ms],long [um],inclination [deg]\n0,60,90\u00b0\n0.002 s,50 UM,45\n",
    };
    const double expected[] = {0, 60e-6, M_PI / 2, 2e-3, 50e-6, M_PI / 4};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        Table table = {0};
        assert_ok(parse_si(variants[i], &table));
        assert_true(table.rows == 2 && table.columns == 3);
        for (size_t k = 0; table.values && k < COUNT_OF(expected); k++)
            assert_near(table.values[k], expected[k], 1e-14 * expected[k]);
        table_release(&table);
    }
    const char *refused[][2] = {{"t,long\ns,(pixel)\n0,1\n", "a.csv:2: column long [pixel]"},
                                {"t,long [m] x 1e-6\n0,1\n", "a.csv:1: column long"},
                                {"t,long [um\n0,1\n", "a.csv:1: column long"},
                                {"t,long [10-6 m]\n0,1\n", "exponent"},
                                {"t,long [Mm]\n0,1\n", "prefix M"},
                                {"t,long/L\n0,1\n", "no header"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_fails(parse_si(refused[i][0], &(Table){0}), STATUS_BAD_INPUT, refused[i][1]);
    Table table = {0};
    assert_ok(parse("t,long\n2 ms,1\n", TABLE_MEASURED, &table));
    assert_fails(columns_convert(&table, false), STATUS_BAD_INPUT, "a.csv:2: a cell has a unit");
    table_release(&table);
}

TEST(drops_keep_their_names_and_empty_cells) {
    Table table = {0};
    assert_ok(parse("Name;Ca;R;z;y;x\n\"a; \"\"b\"\" 5%\";inf;1;3;2;1\nGa\xeb #2;;0,5;6;5;4\n", TABLE_DROPS,
                    &table));
    assert_int_equal(table.columns, 5);
    if (!table.names) return;
    assert_string_equal(table.names[4], "capillary");
    assert_string_equal(table.labels[0], "a; \"b\" 5%");
    assert_string_equal(table.labels[1], "Ga\u00eb #2");
    const double expected[] = {1, 2, 3, 1, INFINITY, 4, 5, 6, 0.5};
    assert_memory_equal(table.values, expected, sizeof expected);
    assert_true(isnan(table.values[9]));
    table_release(&table);
}

TEST(text_that_was_guarded_against_a_spreadsheet_reads_back) {
    const char *examples[][2] = {{"'=1+1", "=1+1"}, {"\"'@SUM(a,\"\"b)\"", "@SUM(a,\"b)"},
                                 {"'-a", "-a"},     {"''a", "'a"},
                                 {"'a", "'a"},      {"'", "'"}};
    for (size_t i = 0; i < 2 * COUNT_OF(examples); i++) {
        char *content = memory_format(i % 2 ? "t,name,long\n'-1,%s,\n" : "t name long\n-1 %s \"\" \n",
                                      examples[i / 2][0]);
        Table table = {0};
        assert_ok(parse(content, TABLE_MEASURED, &table));
        if (!table.labels) return;
        assert_string_equal(table.labels[0], examples[i / 2][1]);
        assert_true(table.values[0] == -1 && isnan(table.values[1]));
        table_release(&table);
        free(content);
    }
}

TEST(a_column_may_be_spelt_in_other_ways) {
    const char *examples[][2] = {
        {"x_target", "target_x"},
        {"TargetY", "target_y"},
        {"target.z", "target_z"},
        {"axes_x", "axis_x"},
        {"y angle", "angle_y"},
        {"target_axes_z", "target_axis_z"},
        {"target_angles_x", "target_angle_x"},
        {"ViscosityRatio", "viscosity_ratio"},
        {"\u03bb", "viscosity_ratio"},
        {"Capillary number", "capillary"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        char content[128];
        snprintf(content, sizeof content, "%s,center_x,y_centre,z\n4,1,2,3\n", examples[i][0]);
        Table table = {0};
        assert_ok(parse(content, TABLE_DROPS, &table));
        assert_int_equal(table.columns, 4);
        if (!table.names) return;
        assert_string_equal(table.names[3], examples[i][1]);
        const double expected[] = {1, 2, 3, 4};
        assert_memory_equal(table.values, expected, sizeof expected);
        table_release(&table);
    }
}

TEST(slips_in_a_table_of_drops_are_caught) {
    const char *examples[][2] = {
        {"x,y,z,raduis\n0,0,0,1\n", "a.csv:1: unknown column 'raduis'; did you mean 'radius'?"},
        {"x,y,z,radius,viscosity\n0,0,0,1,2\n", "did you mean 'viscosity_ratio'?"},
        {"x,y,z,radius,angle_z (deg)\n0,0,0,1,30\n", "in degrees"},
        {"name,x,y,z,radius\n#1,0,0,0,1\n", "a.csv:2: '#1' may be a name or a comment"},
        {"0,0,0,1\n", "x,y,z,radius"},
        {"x,y,z,radius,Path\n0,0,0,1,a.csv\n", "a.csv:1: a table cannot give 'Path'"},
        {"x,y,z,radius,gravity\n0,0,0,1,-1\n", "a table cannot give 'gravity'"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_fails(parse(examples[i][0], TABLE_DROPS, &(Table){0}), STATUS_BAD_INPUT, examples[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_reads_the_same_however_it_was_saved),
        cmocka_unit_test(utf_16_and_32_read_in_either_byte_order),
        cmocka_unit_test(what_is_ambiguous_or_wrong_gets_its_line_and_cause),
        cmocka_unit_test(units_are_read_wherever_a_table_has_them),
        cmocka_unit_test(drops_keep_their_names_and_empty_cells),
        cmocka_unit_test(text_that_was_guarded_against_a_spreadsheet_reads_back),
        cmocka_unit_test(a_column_may_be_spelt_in_other_ways),
        cmocka_unit_test(slips_in_a_table_of_drops_are_caught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
