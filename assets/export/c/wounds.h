/* Bursts a character from its present pose, and takes limbs off it. pieces.h has the tables for this.
   The tables' points and directions are in the model's frame and rest pose. Matrices are column-major. */
#ifndef GIB_WOUNDS_H
#define GIB_WOUNDS_H
#if defined(GIB_PIECES_H) && GIB_PIECES_VERSION != {{version}}
#error "pieces.h is from another version of Tumble. Please export again, with --to c."
#endif
#include "gibs.h"

static const float GIB_SMALLEST_SCALE = {{smallest_scale}}; /* A piece whose bone has shrunk below this share of the trunk's scale is hidden. */

/* A node of the character's file, and the matrix from the model's frame to that node's. */
typedef struct { int node; float inverse[16]; } gib_bone;
typedef struct { const gib_bone *bones; int bone_count; float size; bool is_prop; } gib_rig;
/* The node gib_part_N of gibs.glb. Unless it is a cap, draw it with the material of your character's primitive that node and primitive identify.
   bones maps each joint of the part's skin to a bone of the rig. targets maps each of its morph targets to a morph target of that primitive. */
typedef struct { int piece, node, primitive; bool is_surface, is_cap; int cover_count; const int *covered_by; int bone_count; const int *bones; int target_count; const int *targets; } gib_part;
/* The convex hull of the part of a piece that follows one bone. box is its oriented bounding box, as a transform of the cube from -1 to 1. */
typedef struct { int bone; float box[16]; int corner_count; const gib_vec *corners; } gib_hull;
typedef struct gib_limb {
    const gib_rig *rig; const char *name; int parent, bone; /* The parent piece or -1, and the bone that this piece follows. */
    bool is_trunk, is_grounded, is_vital, bleeds; /* A piece is grounded if it reaches down to the model's base. */
    float mass, radius; gib_vec centre; float moments[3]; gib_vec axes[3]; /* The moments of inertia are for a mass of 1, about the axes. */
    int member_count; const int *members; /* This piece, and the descendants that come off with it. */
    int neighbour_count; const int *neighbours;
    int side_count; const gib_vec *sides;
    int stump_count; const gib_vec *stump; /* The centre and the normal of the wound that the piece leaves on its parent. The count is 0 if there is no wound. */
    int hull_count; const gib_hull *hulls;
} gib_limb;
typedef struct {
    const gib_limb *limbs; int count;
    const float (*nodes)[16]; /* For each node of the character's file, its matrix in the world. */
    bool is_lost[GIB_MAX_LIMBS], is_hidden[GIB_MAX_LIMBS]; /* Set is_hidden for a weapon that you do not draw, and it is not thrown. */
} gib_body;

static inline gib_body gib_body_of(const gib_limb *limbs, int count, const float (*nodes)[16]) {
    return (gib_body){ .limbs = limbs, .count = count < GIB_MAX_LIMBS ? count : GIB_MAX_LIMBS, .nodes = nodes };
}

/* Gives back every limb. */
static inline void gib_restore(gib_body *body) { memset(body->is_lost, 0, sizeof body->is_lost); }

/* Multiplies a vector by a matrix. Pass a w of 1 for a point, and 0 for a direction. */
static inline gib_vec gib_map(const float m[16], gib_vec v, float w) {
    return gib_v(m[0] * v.x + m[4] * v.y + m[8] * v.z + m[12] * w, m[1] * v.x + m[5] * v.y + m[9] * v.z + m[13] * w, m[2] * v.x + m[6] * v.y + m[10] * v.z + m[14] * w);
}

/* Takes a point (w = 1) or a direction (w = 0) from the model's rest pose to the world, as one of the rig's bones moves it. */
static inline gib_vec gib_posed(const gib_body *body, int bone, gib_vec v, float w) {
    const gib_bone *row = &body->limbs->rig->bones[bone];
    return gib_map(body->nodes[row->node], gib_map(row->inverse, v, w), w);
}

/* A bone's matrix from the model's rest pose to the world, to skin a wounded body with. */
static inline void gib_bone_matrix(const gib_body *body, int bone, float out[16]) {
    for (int nth = 0; nth < 4; nth++) {
        gib_vec column = gib_posed(body, bone, gib_v(nth == 0, nth == 1, nth == 2), nth == 3);
        out[4 * nth] = column.x, out[4 * nth + 1] = column.y, out[4 * nth + 2] = column.z, out[4 * nth + 3] = nth == 3;
    }
}

static inline float gib_scale_of(const gib_body *body, int limb) { return gib_length(gib_posed(body, body->limbs[limb].bone, GIB_UP, 0)); }
static inline gib_vec gib_centre_of(const gib_body *body, int limb) { return gib_posed(body, body->limbs[limb].bone, body->limbs[limb].centre, 1); }
static inline int gib_root(const gib_body *body, int limb) { return body->limbs[limb].parent < 0 ? limb : gib_root(body, body->limbs[limb].parent); }
static inline bool gib_has(const gib_body *body, int limb) {
    return !body->is_lost[limb] && !body->is_hidden[limb] && gib_scale_of(body, limb) > GIB_SMALLEST_SCALE * gib_scale_of(body, gib_root(body, limb));
}

/* Whether to draw a part. A piece is there if its mark equals present. A cap or a patch is drawn only if a piece that covered it is missing. */
static inline bool gib_draws(const bool *marks, bool present, const gib_part *part) {
    bool is_bared = false;
    for (int nth = 0; nth < part->cover_count; nth++) is_bared |= marks[part->covered_by[nth]] != present;
    return marks[part->piece] == present && (part->is_surface || is_bared);
}
static inline bool gib_body_draws(const gib_body *body, const gib_part *part) { return !body->is_hidden[part->piece] && gib_draws(body->is_lost, false, part); }
static inline bool gib_piece_draws(const gib *piece, const gib_part *part) { return gib_draws(piece->has, true, part); }

/* The signed distance from a point to a piece's boxes, negative inside. It is INFINITY beyond the reach, which is a share of the model's size. */
static inline float gib_distance(const gib_body *body, int limb, gib_vec point, float reach) {
    float least = INFINITY;
    for (int nth = 0; nth < body->limbs[limb].hull_count && gib_has(body, limb); nth++) {
        const gib_hull *hull = &body->limbs[limb].hulls[nth];
        gib_vec offset = gib_add(point, gib_posed(body, hull->bone, gib_map(hull->box, gib_v(0, 0, 0), 1), 1), -1);
        float deepest = -INFINITY, square = 0;
        for (int axis = 0; axis < 3; axis++) {
            gib_vec half = gib_posed(body, hull->bone, gib_map(hull->box, gib_v(axis == 0, axis == 1, axis == 2), 0), 0);
            float beyond = gib_length(half) > 0 ? fabsf(gib_dot(offset, half)) / gib_length(half) - gib_length(half) : INFINITY;
            deepest = fmaxf(deepest, beyond), square += beyond > 0 ? beyond * beyond : 0;
        }
        least = fminf(least, sqrtf(square) + fminf(deepest, 0));
    }
    return least <= reach * body->limbs->rig->size * gib_scale_of(body, limb) ? least : INFINITY;
}

/* The row of the piece at a point, or -1 if that is off the body. */
static inline int gib_limb_at(const gib_world *world, const gib_body *body, gib_vec point) {
    int nearest = -1;
    float least = INFINITY;
    for (int limb = 0; limb < body->count; limb++) {
        float distance = gib_distance(body, limb, point, world->reach);
        if (distance < least) least = distance, nearest = limb;
    }
    return nearest;
}

/* The row of the piece with this name, or -1. */
static inline int gib_limb_named(const gib_body *body, const char *name) {
    int limb = body->count - 1;
    while (limb >= 0 && strcmp(body->limbs[limb].name, name)) limb--;
    return limb;
}

/* Makes one rigid piece of the members that the body still has, frozen in the present pose, with a random velocity and spin. */
static inline gib gib_of_limb(const gib_world *world, const gib_body *body, const int *members, int count) {
    gib p = { .table = body->limbs, .node = members[0], .scale = 1, .bleeds = body->limbs[members[0]].bleeds, .corner_count = GIB_MAX_CORNERS };
    gib_vec centre = { 0, 0, 0 }, normal = GIB_UP;
    float mass = 0;
    for (const int *limb = members; limb < members + count; limb++) {
        const gib_limb *row = &body->limbs[*limb];
        if (!(p.has[*limb] = gib_has(body, *limb))) continue;
        mass += row->mass, p.is_vital |= row->is_vital, p.radius = fmaxf(p.radius, row->radius * gib_scale_of(body, *limb));
        centre = gib_add(centre, gib_add(gib_centre_of(body, *limb), centre, -1), row->mass / mass);
        for (int nth = 0; nth < row->side_count && p.side_count < GIB_MAX_SIDES; nth++) p.sides[p.side_count++] = gib_with_length(gib_posed(body, row->bone, row->sides[nth], 0), 1);
    }
    /* The piece's corners are the hull corners that reach farthest along each direction of a Fibonacci spiral. */
    gib_vec ways[GIB_MAX_CORNERS];
    for (int nth = 0; nth < GIB_MAX_CORNERS; nth++) ways[nth] = gib_on_sphere((2.0f * (float)nth + 1) / GIB_MAX_CORNERS - 1, 2.3999632f * (float)nth);
    for (const int *limb = members; limb < members + count; limb++)
        for (const gib_hull *hull = body->limbs[*limb].hulls; p.has[*limb] && hull < body->limbs[*limb].hulls + body->limbs[*limb].hull_count; hull++)
            for (int corner = 0; corner < hull->corner_count; corner++) {
                gib_vec at = gib_add(gib_posed(body, hull->bone, hull->corners[corner], 1), centre, -1);
                for (int nth = 0; nth < GIB_MAX_CORNERS; nth++) if (gib_dot(at, ways[nth]) > gib_dot(p.corners[nth], ways[nth])) p.corners[nth] = at;
            }
    for (int bone = 0; bone < body->limbs->rig->bone_count && bone < GIB_MAX_BONES; bone++) {
        gib_bone_matrix(body, bone, p.bones[bone]);
        p.bones[bone][12] -= centre.x, p.bones[bone][13] -= centre.y, p.bones[bone][14] -= centre.z;
    }
    /* An arm can reach into a wall, so a new piece is pulled back to the body's side of the wall. */
    gib_vec trunk = gib_centre_of(body, gib_root(body, members[0])), way = gib_add(centre, trunk, -1);
    float free_share = gib_cast(world, trunk, way, &normal);
    gib_throw(&p, world->gib_kind, free_share < 1 ? gib_add(trunk, way, fmaxf(free_share - p.radius / gib_length(way), 0)) : centre, gib_turn_by(gib_v(0, 0, 0)));
    return p;
}

/* An impulse at r from the centre of mass adds a spin of (r x dv) / I, so a graze spins a piece and a square hit does not. */
static inline gib_vec gib_spin_from(const gib_world *world, const gib_body *body, const gib *p, gib_vec point) {
    gib_vec moment = gib_cross(gib_at_most(gib_add(point, p->position, -1), p->outer_radius), p->velocity), axis = gib_with_length(moment, 1);
    float mass = 0, inertia = 0;
    for (int limb = 0; limb < body->count; limb++) { /* Sums the moment of inertia about the axis, by the parallel axis theorem. */
        const gib_limb *row = &body->limbs[limb];
        if (!p->has[limb]) continue;
        mass += row->mass, inertia += row->mass * powf(gib_length(gib_cross(gib_add(gib_centre_of(body, limb), p->position, -1), axis)), 2);
        for (int nth = 0; nth < 3; nth++) inertia += row->mass * row->moments[nth] * powf(gib_dot(gib_posed(body, row->bone, row->axes[nth], 0), axis), 2);
    }
    return gib_at_most(gib_scale(moment, inertia > 0 ? mass / inertia : 0), world->max_spin);
}

/* Throws each piece that the body has, or only those marked in is_taken if that is not NULL. Returns the number of new pieces, which are last in the pool. */
static inline int gib_throw_apart(gib_pool *pool, const gib_body *body, const bool *is_taken, const gib_hit *hit) {
    int struck = hit ? gib_limb_at(&pool->world, body, hit->point) : -1, thrown = 0;
    for (int limb = 0; limb < body->count; limb++) {
        if (!gib_has(body, limb) || (is_taken && !is_taken[limb])) continue;
        gib piece = gib_of_limb(&pool->world, body, &limb, 1);
        if (hit) gib_aim(&piece, hit, hit->point);
        if (limb == struck) piece.spin = gib_spin_from(&pool->world, body, &piece, hit->point);
        if (hit) piece.velocity = gib_add(piece.velocity, hit->velocity, 1);
        gib_pool_add(pool, piece), thrown++;
    }
    return thrown < pool->count ? thrown : pool->count;
}

/* Throws the pieces that a body still has, away from the hit if it is not NULL. */
static inline int gib_burst_body(gib_pool *pool, const gib_body *body, const gib_hit *hit) { return gib_throw_apart(pool, body, NULL, hit); }

/* Takes shards off a prop: the one that was struck, and those within a reach of the hit if it is not NULL. */
static inline int gib_chip(gib_pool *pool, gib_body *body, int struck, const gib_hit *hit, float reach) {
    const gib_limb *rows = body->limbs;
    bool stays[GIB_MAX_LIMBS], is_taken[GIB_MAX_LIMBS];
    for (int limb = 0; limb < body->count; limb++) stays[limb] = gib_has(body, limb) && limb != struck && !(hit && isfinite(gib_distance(body, limb, hit->point, reach)));
    /* Shards that are no longer joined to the prop's base come off too, or they would hang in the air. */
    for (int limb = 0; limb < body->count; limb++) is_taken[limb] = gib_has(body, limb) && !(stays[limb] && rows[limb].is_grounded);
    for (int pass = 0; pass < body->count; pass++)
        for (int limb = 0; limb < body->count; limb++)
            for (int nth = 0; nth < rows[limb].neighbour_count && stays[limb] && !is_taken[limb]; nth++) is_taken[rows[limb].neighbours[nth]] &= !stays[rows[limb].neighbours[nth]];
    int thrown = gib_throw_apart(pool, body, is_taken, hit);
    for (int limb = 0; limb < body->count; limb++) body->is_lost[limb] |= is_taken[limb];
    return thrown;
}

/* Takes off the piece in this row and its descendants, as one piece. The hit may be NULL. Returns the number of new pieces, which are last in the pool. */
static inline int gib_sever_limb(gib_pool *pool, gib_body *body, int limb, const gib_hit *hit) {
    if (limb < 0 || limb >= body->count || !gib_has(body, limb)) return 0;
    if (body->limbs->rig->is_prop) return gib_chip(pool, body, limb, hit, -INFINITY);
    const gib_limb *row = &body->limbs[limb];
    gib piece = gib_of_limb(&pool->world, body, row->members, row->member_count);
    gib_vec direction = GIB_UP;
    if (row->stump_count > 0) {
        int bone = body->limbs[row->parent].bone;
        piece.stump.node = row->rig->bones[bone].node, piece.stump.position = gib_posed(body, bone, row->stump[0], 1);
        piece.stump.normal = direction = gib_with_length(gib_posed(body, bone, row->stump[1], 0), 1);
    }
    piece.velocity = gib_with_length(hit && gib_length(hit->direction) > 0 ? hit->direction : direction, hit ? hit->speed : pool->world.hit_speed);
    if (hit) piece.spin = gib_spin_from(&pool->world, body, &piece, hit->point), piece.velocity = gib_add(piece.velocity, hit->velocity, 1);
    for (int nth = 0; nth < row->member_count; nth++) body->is_lost[row->members[nth]] = true;
    return gib_pool_add(pool, piece) != NULL;
}

/* Like gib_sever_limb, for the limb at the hit's point. A hit on the trunk takes nothing off. A prop loses the shards near the point. */
static inline int gib_sever(gib_pool *pool, gib_body *body, const gib_hit *hit) {
    int struck = gib_limb_at(&pool->world, body, hit->point);
    if (struck < 0 || body->limbs[struck].is_trunk) return 0;
    return body->limbs->rig->is_prop ? gib_chip(pool, body, struck, hit, pool->world.chip_reach) : gib_sever_limb(pool, body, struck, hit);
}
#endif
