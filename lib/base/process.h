/* Settings of the process that the tools' speed and repeatability depend on. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

/* Call once, at the start of main. Linking it also shortens the time that idle threads spin. */
void process_tune(void);

#endif
