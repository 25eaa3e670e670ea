// Where an invocation is in the whole of a pass, which Program::run() may send in several bands of rows.
uniform int first_group_row;

#define GROUP (ivec2(gl_WorkGroupID.xy) + ivec2(0, first_group_row))
#define INVOCATION (GROUP * ivec2(gl_WorkGroupSize.xy) + ivec2(gl_LocalInvocationID.xy))
