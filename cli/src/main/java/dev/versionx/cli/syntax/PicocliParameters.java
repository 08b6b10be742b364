package dev.versionx.cli.syntax;

import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import java.util.Arrays;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import tools.jackson.databind.node.ObjectNode;

/** Gives a parameter to picocli, and reads back what it matched. */
final class PicocliParameters {
    private PicocliParameters() {}

    /** {@code position} counts the operands before this one. */
    static ArgSpec spec(CommandParameter parameter, int position) {
        return switch (parameter.form()) {
            case ON, OFF -> option(parameter).type(boolean.class).build();
            case TEXT -> valued(parameter, String.class).build();
            case TEXTS -> valued(parameter, String[].class).arity("1").build();
            case NUMBER -> valued(parameter, Integer.class).build();
            case OPERAND ->
                positional(parameter, String.valueOf(position), "1", String.class)
                        .required(true)
                        .build();
            case OPTIONAL_OPERAND ->
                positional(parameter, String.valueOf(position), "0..1", String.class)
                        .build();
            case OPERANDS ->
                positional(parameter, position + "..*", "0..*", String[].class).build();
        };
    }

    private static OptionSpec.Builder option(CommandParameter parameter) {
        return OptionSpec.builder(parameter.flag().split("\\|", -1))
                .description(parameter.help())
                .userObject(parameter);
    }

    private static OptionSpec.Builder valued(CommandParameter parameter, Class<?> type) {
        return option(parameter).type(type).paramLabel(parameter.label());
    }

    private static PositionalParamSpec.Builder positional(
            CommandParameter parameter, String index, String arity, Class<?> type) {
        return PositionalParamSpec.builder()
                .index(index)
                .paramLabel(parameter.label())
                .description(parameter.help())
                .userObject(parameter)
                .arity(arity)
                .type(type);
    }

    static void put(CommandParameter parameter, ArgSpec matched, ObjectNode arguments) {
        String key = parameter.key();
        switch (parameter.form()) {
            case ON, OFF -> arguments.put(key, matched.<Boolean>getValue() == (parameter.form() == Form.ON));
            case NUMBER -> arguments.put(key, matched.<Integer>getValue());
            case TEXTS, OPERANDS -> Arrays.stream(matched.<String[]>getValue()).forEach(arguments.putArray(key)::add);
            default -> arguments.put(key, matched.<String>getValue());
        }
    }
}
