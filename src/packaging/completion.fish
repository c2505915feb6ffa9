# Completion for fish, which offers files too.
complete -c tilewright -a '(tilewright --complete (commandline -opc)[2..] (commandline -ct | string collect --allow-empty) 2>/dev/null)'
