/* PLY: a header that declares elements and their properties, then their values as text or in either byte
 * order. */
#include "case/shape/formats.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

typedef enum { SIGNED, UNSIGNED, FLOATING } NumberKind;

typedef struct {
    const char *names[2];
    size_t size;
    NumberKind kind;
} Type;

static const Type TYPES[] = {{{"char", "int8"}, 1, SIGNED},       {{"uchar", "uint8"}, 1, UNSIGNED},
                             {{"short", "int16"}, 2, SIGNED},     {{"ushort", "uint16"}, 2, UNSIGNED},
                             {{"int", "int32"}, 4, SIGNED},       {{"uint", "uint32"}, 4, UNSIGNED},
                             {{"long", "int64"}, 8, SIGNED},      {{"ulong", "uint64"}, 8, UNSIGNED},
                             {{"float", "float32"}, 4, FLOATING}, {{"double", "float64"}, 8, FLOATING}};

/* The first three are the axes. */
typedef enum { ROLE_X, ROLE_Y, ROLE_Z, ROLE_CORNERS, ROLE_NONE } Role;

typedef struct {
    const Type *length, *type; /* the first is NULL unless it is a list */
    Role role;
} Property;

typedef struct {
    bool vertex, face;
    size_t count, first_property, properties;
    unsigned roles; /* a bit for each that it has */
} Element;

typedef enum { FORMAT_TEXT, FORMAT_LITTLE_ENDIAN, FORMAT_BIG_ENDIAN, FORMATS } Format;

typedef struct {
    Scanner *scanner;
    const char *end;
    Format format;
    size_t element_count, property_count;
    Element *elements;
    Property *properties;
} Ply;

static Status read_type(Scanner *scanner, const Type **type) {
    for (*type = TYPES; *type < TYPES + COUNT_OF(TYPES); ++*type)
        if (scan_word(scanner, (*type)->names[0]) || scan_word(scanner, (*type)->names[1])) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "the type of a property is unknown");
}

static Status declare_property(Ply *ply) {
    static const char *const AXES[] = {"x", "y", "z"};
    Scanner *scanner = ply->scanner;
    if (ply->element_count == 0) return FAIL(STATUS_BAD_INPUT, "a property comes before any element");
    Element *element = &ply->elements[ply->element_count - 1];
    Property property = {.role = ROLE_NONE};
    if (scan_word(scanner, "list")) TRY(read_type(scanner, &property.length));
    TRY(read_type(scanner, &property.type));
    for (Role axis = ROLE_X; element->vertex && !property.length && axis <= ROLE_Z; axis++)
        if (scan_word(scanner, AXES[axis])) property.role = axis;
    if (element->face && property.length &&
        (scan_word(scanner, "vertex_indices") || scan_word(scanner, "vertex_index")))
        property.role = ROLE_CORNERS;
    element->roles |= 1U << property.role;
    element->properties++;
    ply->properties = memory_grow(ply->properties, ply->property_count, sizeof property);
    ply->properties[ply->property_count++] = property;
    return STATUS_OK;
}

static Status declare_element(Ply *ply) {
    Element element = {.vertex = scan_word(ply->scanner, "vertex"), .first_property = ply->property_count};
    element.face = !element.vertex && scan_word(ply->scanner, "face");
    if (!element.vertex && !element.face) scan_skip_word(ply->scanner);
    TRY(scan_count(ply->scanner, &element.count));
    ply->elements = memory_grow(ply->elements, ply->element_count, sizeof element);
    ply->elements[ply->element_count++] = element;
    return STATUS_OK;
}

static Status read_header(Ply *ply) {
    static const char *const NAMES[FORMATS] = {"ascii", "binary_little_endian", "binary_big_endian"};
    Scanner *scanner = ply->scanner;
    /* Binary values may look like a line end, so an LF after the header's last CR is a value if lines end
     * in CR alone. */
    const char *first_end = scanner->at + strcspn(scanner->at, "\r\n");
    const size_t line_end = first_end[0] == '\r' && first_end[1] != '\n' ? 1 : 2;
    while (scan_next_line(scanner)) {
        if (scan_word(scanner, "element")) {
            TRY(declare_element(ply));
        } else if (scan_word(scanner, "property")) {
            TRY(declare_property(ply));
        } else if (scan_word(scanner, "format")) {
            for (ply->format = 0; ply->format < FORMATS && !scan_word(scanner, NAMES[ply->format]);)
                ply->format++;
        } else if (scan_word(scanner, "end_header")) {
            if (ply->format == FORMATS)
                return FAIL(STATUS_BAD_INPUT, "the header names no format that is known");
            if (ply->format == FORMAT_TEXT) return STATUS_OK;
            scanner->at += strcspn(scanner->at, "\r\n");
            *scanner = (Scanner){
                scanner->at + (strncmp(scanner->at, "\r\n", 2) == 0 ? line_end : *scanner->at != '\0'), 0};
            return STATUS_OK;
        }
    }
    return FAIL(STATUS_BAD_INPUT, "the header has no end_header");
}

static double decode(const Type *type, uint64_t bits) {
    const double range = ldexp(1, 8 * (int)type->size);
    if (type->kind != FLOATING)
        return type->kind == SIGNED && 2 * (double)bits >= range ? (double)bits - range : (double)bits;
    const uint32_t narrow = (uint32_t)bits;
    float single = 0;
    double wide = 0;
    memcpy(&single, &narrow, sizeof single);
    memcpy(&wide, &bits, sizeof wide);
    return type->size == sizeof single ? single : wide;
}

static Status read_value(const Ply *ply, const Type *type, double *value) {
    Scanner *scanner = ply->scanner;
    if (ply->format == FORMAT_TEXT ? !scan_more(scanner) : (size_t)(ply->end - scanner->at) < type->size)
        return FAIL(STATUS_BAD_INPUT,
                    "the file ends before all that its header declares, so it is cut short");
    if (ply->format == FORMAT_TEXT) return scan_number(scanner, value);
    uint64_t bits = 0;
    for (size_t i = 0; i < type->size; i++)
        bits =
            bits << 8 | (unsigned char)scanner->at[ply->format == FORMAT_BIG_ENDIAN ? i : type->size - 1 - i];
    scanner->at += type->size;
    *value = decode(type, bits);
    return STATUS_OK;
}

static Status read_property(const Ply *ply, const Property *property, double point[3], Mesh *mesh) {
    double value = 1;
    size_t length = 0, corner = 0;
    if (property->length) TRY(read_value(ply, property->length, &value));
    TRY(number_as_count(value, &length));
    for (size_t i = 0; i < length; i++) {
        TRY(read_value(ply, property->type, &value));
        if (property->role <= ROLE_Z) point[property->role] = value;
        if (property->role != ROLE_CORNERS) continue;
        TRY(number_as_count(value, &corner));
        mesh_add_corner(mesh, corner);
    }
    if (property->role == ROLE_CORNERS) mesh_end_face(mesh);
    return STATUS_OK;
}

static Status read_element(const Ply *ply, const Element *element, Mesh *mesh) {
    const unsigned needed = element->vertex ? (1U << ROLE_CORNERS) - 1
                            : element->face ? 1U << ROLE_CORNERS
                                            : 0;
    if (element->count > 0 && (element->roles & needed) != needed)
        return FAIL(STATUS_BAD_INPUT, "%s",
                    element->vertex ? "its vertices lack x, y or z"
                                    : "its faces lack the list vertex_indices");
    for (size_t row = 0; ply->properties && element->properties > 0 && row < element->count; row++) {
        double point[3] = {0};
        for (size_t i = 0; i < element->properties; i++)
            TRY(read_property(ply, &ply->properties[element->first_property + i], point, mesh));
        if (element->vertex) mesh_add_vertex(mesh, vec3_from(point));
    }
    return STATUS_OK;
}

Status ply_read(Scanner *scanner, const char *end, Mesh *mesh) {
    Ply ply = {.scanner = scanner, .end = end, .format = FORMATS};
    Status status = read_header(&ply);
    for (size_t i = 0; status == STATUS_OK && i < ply.element_count; i++)
        status = read_element(&ply, &ply.elements[i], mesh);
    if (status == STATUS_OK && ply.format == FORMAT_TEXT && scan_more(scanner))
        status = FAIL(STATUS_BAD_INPUT, "the file holds more than its header declares");
    FREE(ply.elements, ply.properties);
    return status;
}
