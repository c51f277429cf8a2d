#include "io/mesh_assimp.h"

#include "core/module.h"

#include <assimp/cimport.h>
#include <assimp/scene.h>

typedef struct {
    const struct aiScene *scene;
    pp_soup *soup;
    PP_LIST(int32_t) corners;
} reader;

/* Its axes may have any lengths and angles. */
static pp_frame frame_of(const struct aiMatrix4x4 *m) {
    return (pp_frame){
        {m->a1, m->b1, m->c1}, {m->a2, m->b2, m->c2}, {m->a3, m->b3, m->c3}, {m->a4, m->b4, m->c4}};
}

static bool add_mesh(reader *in, const struct aiMesh *mesh, const pp_frame *frame) {
    int32_t first = (int32_t)in->soup->vertices.count;
    bool is_mirrored = pp_dot3(pp_cross3(frame->x, frame->y), frame->z) < 0;
    for (const struct aiVector3D *p = mesh->mVertices; p < mesh->mVertices + mesh->mNumVertices; p++)
        if (!pp_soup_add_vertex(in->soup, pp_frame_point(frame, (pp_vec3){p->x, p->y, p->z}), 0))
            return false;
    for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces; face++) {
        int count = (int)face->mNumIndices;
        if (!PP_RESERVE(in->corners, face->mNumIndices, in->soup->fault)) return false;
        for (int k = 0; k < count; k++)
            in->corners.items[k] = first + (int32_t)face->mIndices[is_mirrored ? count - 1 - k : k];
        if (!pp_soup_add_face(in->soup, in->corners.items, count, 0)) return false;
    }
    return true;
}

static bool add_node(reader *in, const struct aiNode *node, const pp_frame *outer) {
    pp_frame own = frame_of(&node->mTransformation), frame = pp_frame_compose(outer, &own);
    in->soup->object++;
    for (unsigned k = 0; k < node->mNumMeshes; k++)
        if (!add_mesh(in, in->scene->mMeshes[node->mMeshes[k]], &frame)) return false;
    for (unsigned k = 0; k < node->mNumChildren; k++)
        if (!add_node(in, node->mChildren[k], &frame)) return false;
    return true;
}

static bool read_collada(const char *text, size_t size, pp_soup *soup) {
    reader in = {.scene = aiImportFileFromMemory(text, (unsigned)size, 0, "dae"), .soup = soup};
    if (!in.scene)
        return pp_fail_at(soup->fault, (pp_place){soup->file, 0}, "Assimp cannot read it: %s",
                          aiGetErrorString());
    bool ok = add_node(&in, in.scene->mRootNode, &PP_SAME_FRAME);
    aiReleaseImport(in.scene);
    free(in.corners.items);
    return ok;
}

PP_MODULE_EXPORT const pp_assimp_functions pp_assimp_module = {read_collada};
