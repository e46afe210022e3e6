/* Gibs and shell casings that spin by quaternions. C99, and it needs only libm.
   The axes are glTF's: right-handed, Y up, -Z forward. Lengths are in metres. */
#ifndef GIBS_H
#define GIBS_H
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#define GIB_GRAVITY {{gravity}}
#define GIB_REST_SPEED {{rest_speed}} /* A piece that leaves the ground more slowly than this stays there. */
#define GIB_LONGEST_STEP (1.0f / 120)
#define GIB_SINK_SPEED 0.4f /* During a piece's last second. */

typedef struct { float x, y, z; } gib_vec;
typedef struct { float x, y, z, w; } gib_quat;
/* The velocity lies between low and high, in the thrower's own axes. Spin is in rad/s, and life in seconds. */
typedef struct { float bounce, rolling_radius; gib_vec low, high; float spin, life[2]; } gib_kind;
static const gib_kind GIB_FLESH = { {{gib.bounce}}, {{gib.rolling_radius}}, { {{gib.low}} }, { {{gib.high}} }, {{gib.spin}}, { {{gib.life}} } };
static const gib_kind GIB_BRASS = { {{brass.bounce}}, {{brass.rolling_radius}}, { {{brass.low}} }, { {{brass.high}} }, {{brass.spin}}, { {{brass.life}} } };
static const gib_kind GIB_SHELL = { {{shell.bounce}}, {{shell.rolling_radius}}, { {{shell.low}} }, { {{shell.high}} }, {{shell.spin}}, { {{shell.life}} } };

/* A node's extras in gibs.glb or casings.glb. A side is an outward normal, and the centre's height on it. */
typedef struct { gib_vec translation; gib_quat rotation; float inner_radius; int side_count; const float (*sides)[4]; } gib_model;
typedef struct {
    const gib_model *model;
    const gib_kind *kind;
    gib_vec position, velocity, spin, angles, rest_position; /* Spin is the axis in the world times the speed. */
    gib_quat rotation, rest_rotation;
    float life;
    bool is_resting, has_angles;
} gib;
/* Returns how much of the line from start to end is free, and if that is under 1, sets the surface's normal. */
typedef float gib_trace(gib_vec start, gib_vec end, gib_vec *normal, void *user);
typedef struct { gib_trace *trace; void *user; float time_scale; bool use_euler; /* To show why not to. */ } gib_world;
#define GIB_WORLD(trace, user) { trace, user, 1, {{is_euler}} }

static inline gib_vec gib_v(float x, float y, float z) { gib_vec v = { x, y, z }; return v; }
static inline gib_vec gib_scale(gib_vec a, float s) { return gib_v(a.x * s, a.y * s, a.z * s); }
static inline gib_vec gib_add(gib_vec a, gib_vec b, float s) { return gib_v(a.x + b.x * s, a.y + b.y * s, a.z + b.z * s); }
static inline float gib_dot(gib_vec a, gib_vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline gib_vec gib_cross(gib_vec a, gib_vec b) { return gib_v(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x); }
static inline gib_vec gib_xyz(gib_quat q) { return gib_v(q.x, q.y, q.z); }
static inline float gib_random(float low, float high) { return low + (high - low) * (float)rand() / (float)RAND_MAX; }
static inline gib_quat gib_unit(gib_vec v, float w) { /* Rounding would make a quaternion's length drift. */
    float length = sqrtf(gib_dot(v, v) + w * w);
    gib_quat q = { v.x / length, v.y / length, v.z / length, w / length };
    return q;
}
static inline gib_quat gib_mul(gib_quat a, gib_quat b) { /* Turns by b, and then by a. */
    gib_vec u = gib_xyz(a), v = gib_xyz(b);
    return gib_unit(gib_add(gib_add(gib_cross(u, v), u, b.w), v, a.w), a.w * b.w - gib_dot(u, v));
}
static inline gib_vec gib_rotate(gib_quat q, gib_vec v) { return gib_add(v, gib_cross(gib_xyz(q), gib_add(gib_cross(gib_xyz(q), v), v, q.w)), 2); }
static inline gib_quat gib_turn_by(gib_vec turn) { /* turn is an axis times an angle. */
    float angle = sqrtf(gib_dot(turn, turn));
    return gib_unit(gib_scale(turn, angle > 0 ? sinf(angle / 2) / angle : 0), cosf(angle / 2));
}

/* Ejects a case from a gun's port, which has this position and rotation. */
static inline gib gib_eject(const gib_model *model, const gib_kind *kind, gib_vec position, gib_quat rotation) {
    /* On a sphere, height and longitude are both even. An axis drawn from a cube would favour the diagonals. */
    float height = gib_random(-1, 1), longitude = gib_random(0, 6.2831853f), across = sqrtf(1 - height * height);
    gib_vec spin = gib_scale(gib_v(across * cosf(longitude), height, across * sinf(longitude)), gib_random(0, kind->spin));
    gib_vec velocity = gib_v(gib_random(kind->low.x, kind->high.x), gib_random(kind->low.y, kind->high.y), gib_random(kind->low.z, kind->high.z));
    gib piece = { model, kind, position, gib_rotate(rotation, velocity), spin, spin, position, rotation, rotation, gib_random(kind->life[0], kind->life[1]), false, false };
    return piece;
}

/* Throws one piece of a character, from where its joint is now. Call it for each piece. */
static inline gib gib_burst(const gib_model *model, gib_vec joint_position, gib_quat joint_rotation) {
    gib piece = gib_eject(model, &GIB_FLESH, gib_add(joint_position, gib_rotate(joint_rotation, model->translation), 1), gib_turn_by(gib_v(0, 0, 0)));
    piece.rotation = gib_mul(joint_rotation, model->rotation);
    return piece;
}

static inline void gib_turn(const gib_world *world, gib *p, float time) {
    if (world->use_euler) { /* The outer angles carry the inner axes along, so the true axis wanders. */
        gib_vec x = gib_rotate(p->rotation, gib_v(1, 0, 0)), y = gib_rotate(p->rotation, gib_v(0, 1, 0)), z = gib_rotate(p->rotation, gib_v(0, 0, 1));
        if (!p->has_angles) p->angles = gib_v(atan2f(-z.y, hypotf(z.x, z.z)), atan2f(z.x, z.z), atan2f(x.y, y.y));
        p->angles = gib_add(p->angles, p->spin, time);
        p->rotation = gib_mul(gib_mul(gib_turn_by(gib_v(0, p->angles.y, 0)), gib_turn_by(gib_v(p->angles.x, 0, 0))), gib_turn_by(gib_v(0, 0, p->angles.z)));
    } else { /* The whole method: a small turn about a fixed axis, on the left because that axis is the world's. */
        p->rotation = gib_mul(gib_turn_by(gib_scale(p->spin, time)), p->rotation);
    }
    p->has_angles = world->use_euler;
}

/* How much of the way a ball can go. One ray looks ahead, and one finds ground that is met at a slant. */
static inline float gib_sweep(const gib_world *world, const gib *p, gib_vec way, gib_vec *first_normal) {
    float first = 1, length = sqrtf(gib_dot(way, way)), reach = length + 2 * p->model->inner_radius;
    for (int nth = 0; nth < 2 && length > 0; nth++) {
        gib_vec ray = nth ? gib_v(0, -reach, 0) : gib_scale(way, reach / length), normal = { 0, 0, 0 };
        float free_share = world->trace(p->position, gib_add(p->position, ray, 1), &normal, world->user);
        if (free_share >= 1 || gib_dot(way, normal) >= 0) continue;
        float fraction = fmaxf(-free_share * gib_dot(ray, normal) - p->model->inner_radius, 0) / -gib_dot(way, normal);
        if (fraction < first) { first = fraction; *first_normal = normal; }
    }
    return first;
}

/* Chooses the side that is nearest to facing the ground, to be eased onto. */
static inline void gib_lie_down(gib *p, gib_vec normal) {
    float lowest = 1;
    p->rest_position = p->position, p->rest_rotation = p->rotation, p->is_resting = true;
    for (int nth = 0; nth < p->model->side_count; nth++) {
        const float *side = p->model->sides[nth];
        gib_vec outward = gib_rotate(p->rotation, gib_v(side[0], side[1], side[2]));
        if (gib_dot(outward, normal) >= lowest) continue;
        lowest = gib_dot(outward, normal);
        p->rest_position = gib_add(p->position, normal, side[3] - p->model->inner_radius);
        p->rest_rotation = gib_mul(gib_unit(gib_cross(normal, outward), 1 - lowest), p->rotation);
    }
}

/* A bounce keeps the time that is left after it. A corner has three faces, so four tries are enough. */
static inline void gib_step(const gib_world *world, gib *p, float left) {
    for (int tries = 0; tries < 4 && !p->is_resting; tries++) {
        gib_vec way = gib_scale(gib_add(p->velocity, gib_v(0, -GIB_GRAVITY, 0), left / 2), left), normal = { 0, 0, 0 };
        float fraction = gib_sweep(world, p, way, &normal);
        p->position = gib_add(p->position, way, fraction);
        p->velocity.y -= GIB_GRAVITY * left * fraction;
        gib_turn(world, p, left * fraction);
        left *= 1 - fraction;
        if (fraction >= 1) return;
        /* It leaves with the spin of a ball that rolled along the surface. */
        p->spin = gib_scale(gib_cross(normal, p->velocity), 1 / p->kind->rolling_radius);
        p->velocity = gib_scale(gib_add(p->velocity, normal, -2 * fminf(gib_dot(p->velocity, normal), 0)), p->kind->bounce);
        if (normal.y > 0.1f && fabsf(p->velocity.y) < GIB_REST_SPEED) gib_lie_down(p, normal);
    }
}

/* Call this for each piece once a frame, with the real seconds since the last. Returns whether it still lives. */
static inline bool gib_update(const gib_world *world, gib *p, float seconds) {
    float time = seconds * world->time_scale, steps = ceilf(time / GIB_LONGEST_STEP - 1e-4f), share = 1 - expf(-15 * time);
    for (int step = 0; step < (int)steps; step++) gib_step(world, p, time / steps);
    p->life -= time;
    if (p->is_resting) {
        if (p->life < 1) p->rest_position.y -= GIB_SINK_SPEED * time;
        p->position = gib_add(gib_scale(p->position, 1 - share), p->rest_position, share);
        p->rotation = gib_unit(gib_add(gib_scale(gib_xyz(p->rotation), 1 - share), gib_xyz(p->rest_rotation), share), p->rotation.w + (p->rest_rotation.w - p->rotation.w) * share);
    }
    return p->life > 0;
}
#endif
