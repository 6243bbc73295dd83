/* What the readers of case files, overrides and tables share. */
#ifndef CASE_EDIT_H
#define CASE_EDIT_H

#include "case/keys.h"
#include "case/text.h"

/* How the file of a table is fetched: by bytes_read, unless there is to be no file system. */
typedef Status (*FileSource)(const char *path, Bytes *bytes);

/* Reads the table of a key into the case. A relative name follows `folder`, which is "" or ends in "/". */
Status case_load_table(Case *spec, KeyId id, const char *folder, const char *name, FileSource source,
                       long *index);

/* case_read, from a text that it overwrites, and case_override, with their tables from `source`. */
Status case_parse(Text *text, const char *folder, FileSource source, Case *spec);
Status case_override_from(Case *spec, const char *assignment, FileSource source, CaseChange *change);

#endif
