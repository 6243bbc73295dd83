# What optimize.mk and feedback.mk share: how their variables reach a script, whatever characters they hold.
dropwise_space := $(subst ,, )
dropwise_open := (
define dropwise_newline


endef

# On the command line, a $ that starts no $(...) or ${...} is part of the value.
dropwise_is_literal = $(and $(filter command,$(origin $1)), \
    $(findstring $$,$(subst $$$(dropwise_open),,$(subst $${,,$(subst $$$$,,$(value $1))))))
dropwise_text = $(if $(dropwise_is_literal),$(value $1),$($1))
# $(call dropwise_value,NAME): without the spaces that stand before a comment on its line.
dropwise_value = $(if $(findstring $(dropwise_newline),$(dropwise_text)),$(error $1 holds a line break: leave it out))$(wordlist \
    1,$(words $(dropwise_text)),$(dropwise_text))

# $(call dropwise_run,SCRIPT,NAMES): the command that runs a script of this folder with these variables.
dropwise_run = $(foreach name,$2,$(name)=$(call dropwise_quote,$(call dropwise_value,$(name)))) \
    $(call dropwise_quote,$(dropwise_folder)/$1)

# $(call dropwise_file,PATH): as a rule names it. That is nothing if it holds a character that no rule can.
dropwise_tab := $(subst ,,	)
dropwise_unnameable := ; | = * ? [ \ ( )
dropwise_file = $(if $(strip $(foreach sign,$(dropwise_unnameable),$(findstring $(sign),$(subst $(dropwise_tab),;,$1)))),,$(subst \
    :,\:,$(subst $(dropwise_space),\$(dropwise_space),$1)))
