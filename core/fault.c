#include "core/fault.h"

#include "core/format.h"

#include <string.h>

void pp_fault_set(pp_fault *fault, pp_fault_kind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fault->kind = kind;
    pp_vformat(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
}

void pp_fault_set_at(pp_fault *fault, pp_place place, const char *format, ...) {
    if (place.line > 0)
        pp_fault_set(fault, PP_FAULT_INPUT, "%s:%d: ", place.file, place.line);
    else
        pp_fault_set(fault, PP_FAULT_INPUT, "%s: ", place.file);
    size_t used = strlen(fault->message);
    va_list arguments;
    va_start(arguments, format);
    pp_vformat(fault->message + used, sizeof fault->message - used, format, arguments);
    va_end(arguments);
}
