# shellcheck shell=bash
# Bash completion for vdmcheck, written by 'vdmcheck generate bash'. It needs Bash 4.2, and no other package.

# The tables are filled at the end. By command, its options; and by command and option, or command and number of
# argument, the kind of value and then any names.
declare -gA _vdmcheck_options=() _vdmcheck_values=()
declare -g _vdmcheck_commands

# Splits text into `words`, without their quotes. Bash's own COMP_WORDS has quotes, and splits at = and : too.
# Of the last word, `quote` is the quote that is still open, and `kept` the length that Readline will not replace.
_vdmcheck_split() {
  local text=$1 word='' letter started='' unbroken=0 i
  words=() quote='' kept=0
  for ((i = 0; i < ${#text}; i++)); do
    letter=${text:i:1}
    if [[ $letter == \\ && (! $quote || $quote == \" && ${text:i+1:1} == [\\\"\$\`]) ]]; then
      i=$((i + 1))
      word+=${text:i:1}
    elif [[ $letter == "$quote" ]]; then
      quote='' kept=$unbroken
    elif [[ $quote ]]; then
      word+=$letter
    elif [[ $letter == [\'\"] ]]; then
      quote=$letter kept=${#word}
    elif [[ $letter == [[:space:]] ]]; then
      [[ $started ]] && words+=("$word")
      word='' started='' unbroken=0 kept=0
      continue
    else
      word+=$letter
      [[ $letter == [=:] && $COMP_WORDBREAKS == *"$letter"* ]] && unbroken=${#word} kept=${#word}
    fi
    started=yes
  done
  words+=("$word")
}

# Finds the `arguments` among the words after the command, and the `option` that is still without its value.
_vdmcheck_scan() {
  local word
  arguments=() option=''
  for word; do
    if [[ $option ]]; then
      option=''
    elif [[ $word != -?* ]]; then
      arguments+=("$word")
    elif [[ ${_vdmcheck_values["$command $word"]-} ]]; then
      option=$word
    fi
  done
}

# Offers those of the values that go on from the word so far, after its `prefix`.
_vdmcheck_offer() {
  local value letter
  for value; do
    value=$prefix$value
    [[ $value == "$current"* ]] || continue
    value=${value:kept}
    case $quote in
      \') value=${value//\'/\'\\\'\'} ;;
      \")
        for letter in \\ \" \$ \`; do value=${value//"$letter"/\\$letter}; done
        # Readline would take a last quote for the closing one.
        [[ $value == *\" ]] && value+=\"
        ;;
      *) [[ $value == *[^[:alnum:]_,.=:/+-]* ]] && printf -v value %q "$value" ;;
    esac
    COMPREPLY+=("$value")
  done
}

# The suite may come after the cursor, so the whole line is read.
_vdmcheck_cases() {
  local words quote kept arguments option
  _vdmcheck_split "$COMP_LINE"
  _vdmcheck_scan "${words[@]:2}"
  local word suite=''
  for word in "${arguments[@]}"; do [[ -f ${word/#\~/$HOME} ]] && suite=${word/#\~/$HOME}; done
  [[ $suite ]] && "${words[0]/#\~/$HOME}" list -- "$suite" 2>/dev/null
}

_vdmcheck_offer_value() {
  local kind=${1-} names=("${@:2}")
  case $kind in
    file) compopt -o default ;;
    folder) compopt -o dirnames ;;
    choice) _vdmcheck_offer "${names[@]}" ;;
    choices)
      [[ $current == *,* ]] && prefix=${current%,*},
      compopt -o nospace
      _vdmcheck_offer "${names[@]}"
      ;;
    assignment)
      compopt -o nospace
      _vdmcheck_offer "${names[@]/%/=}"
      ;;
    case)
      mapfile -t names < <(_vdmcheck_cases)
      _vdmcheck_offer "${names[@]}"
      ;;
  esac
}

_vdmcheck() {
  local words quote kept arguments option prefix='' entry
  COMPREPLY=()
  _vdmcheck_split "${COMP_LINE:0:COMP_POINT}"
  local current=${words[-1]} command=${words[1]-}
  if ((${#words[@]} <= 2)); then
    read -ra entry <<<"$_vdmcheck_commands"
    [[ $current == -* ]] && entry=(--help --version)
    _vdmcheck_offer "${entry[@]}"
    return
  fi
  [[ $command && ${_vdmcheck_options[$command]-} ]] || return 0
  _vdmcheck_scan "${words[@]:2:${#words[@]}-3}"
  [[ ! $option && $current == --*=* ]] && option=${current%%=*} prefix=${current%%=*}=
  read -ra entry <<<"${_vdmcheck_values["$command ${option:-${#arguments[@]}}"]-}"
  [[ $option || ${entry[0]-} ]] || read -ra entry <<<"${_vdmcheck_values["$command more"]-}"
  if [[ ! $option && ($current == -* || ! ${entry[0]-}) ]]; then
    read -ra entry <<<"choice ${_vdmcheck_options[$command]}"
  fi
  _vdmcheck_offer_value "${entry[@]}"
}

complete -F _vdmcheck vdmcheck
