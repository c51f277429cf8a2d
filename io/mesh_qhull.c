#include "io/mesh_qhull.h"

#include "core/module.h"

#include <libqhull_r/qhull_ra.h>

static int list_facets(qhT *qh, int room, int32_t (*facets)[3]) {
    int count = 0;
    for (facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next, count++) {
        if (count == room || qh_setsize(qh, facet->vertices) != qh->hull_dim) return 0;
        for (int k = 0; k < qh->hull_dim; k++) {
            const vertexT *vertex = SETelem_(facet->vertices, facet->toporient && k < 2 ? 1 - k : k);
            facets[count][k] = qh_pointid(qh, vertex->point);
        }
    }
    return count;
}

static int hull(int dimensions, double *points, int count, int32_t (*facets)[3]) {
    /* Without a stream of its own, Qhull would write its warnings to standard error. */
    FILE *nowhere = fopencookie(NULL, "w", (cookie_io_functions_t){0});
    if (!nowhere) return 0;
    qhT qh;
    qh_zero(&qh, nowhere);
    /* Triangles only, and no corners that rounding alone lifts off a face or an edge. */
    char command[] = "qhull Qt C-1e-13";
    int failure = qh_new_qhull(&qh, dimensions, count, points, False, command, NULL, nowhere);
    int facet_count = failure ? 0 : list_facets(&qh, 2 * count, facets), blocks_left, bytes_left;
    qh_freeqhull(&qh, !qh_ALL);
    qh_memfreeshort(&qh, &blocks_left, &bytes_left);
    fclose(nowhere);
    return facet_count;
}

PP_MODULE_EXPORT const pp_qhull_functions pp_qhull_module = {hull};
