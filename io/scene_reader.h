/* Reading a scene, with the files that it refers to. */
#pragma once

#include "core/scene.h"

/* Each returns a scene to be released, or NULL. `package_path` may be NULL. */
pp_scene *pp_read_scene_file(const char *path, const char *package_path, pp_fault *fault);

/* `name` is used in messages, and files that the scene refers to are looked for beside it. */
pp_scene *pp_read_scene_text(const char *name, const char *text, size_t size, pp_fault *fault);

/* From a scene's own `sources`, as a result stores them. The disk is never touched. */
pp_scene *pp_read_scene_sources(const pp_source *sources, int count, pp_fault *fault);
