project('toy-codec', 'cpp', meson_version: '>= 0.57')

encoder = executable('posterise', 'posterise.cpp')

vdmcheck = find_program('vdmcheck')
gate = [
  'run', files('quality.toml'),
  '--var', 'encoder=' + encoder.full_path(),
  '--out', meson.current_build_dir() / 'vdmcheck-out',
]
test('quality', vdmcheck, args: gate, depends: encoder)
run_target('baseline', command: [vdmcheck, gate, '--update-baseline'], depends: encoder)
