package dev.versionx.cli;

import java.util.Arrays;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import tools.jackson.databind.node.ObjectNode;

/** A flag or an operand. Its {@code key} is the name of the operation's argument that it gives. A flag with a short form is written {@code -g|--global}. */
record CommandParameter(Form form, String flag, String label, String key, String help) {
    enum Form {
        ON,
        OFF,
        TEXT,
        /** A flag that may be given several times. */
        TEXTS,
        NUMBER,
        OPERAND,
        OPTIONAL_OPERAND,
        OPERANDS
    }

    /** {@code --frozen} sets {@code frozen}, and {@code --no-install} clears {@code install}. */
    static CommandParameter flag(String flag, String help) {
        return new CommandParameter(flag.startsWith("--no-") ? Form.OFF : Form.ON, flag, "", keyOf(flag), help);
    }

    static CommandParameter text(String flag, String label, String help) {
        return new CommandParameter(Form.TEXT, flag, label, keyOf(flag), help);
    }

    static CommandParameter texts(String flag, String label, String help) {
        return new CommandParameter(Form.TEXTS, flag, label, keyOf(flag), help);
    }

    static CommandParameter number(String flag, String help) {
        return new CommandParameter(Form.NUMBER, flag, "N", keyOf(flag), help);
    }

    static CommandParameter operand(Form form, String label, String key, String help) {
        return new CommandParameter(form, "", label, key, help);
    }

    private static String keyOf(String flag) {
        return flag.replaceFirst("^.*?--(no-)?", "").replaceFirst("\\|.*", "").replace('-', '_');
    }

    /** {@code position} counts the operands before this one. */
    ArgSpec spec(int position) {
        return switch (form) {
            case ON, OFF -> option().type(boolean.class).build();
            case TEXT -> option().type(String.class).paramLabel(label).build();
            case TEXTS ->
                option().type(String[].class).arity("1").paramLabel(label).build();
            case NUMBER -> option().type(Integer.class).paramLabel(label).build();
            case OPERAND ->
                operand(String.valueOf(position))
                        .arity("1")
                        .required(true)
                        .type(String.class)
                        .build();
            case OPTIONAL_OPERAND ->
                operand(String.valueOf(position))
                        .arity("0..1")
                        .type(String.class)
                        .build();
            case OPERANDS ->
                operand(position + "..*").arity("0..*").type(String[].class).build();
        };
    }

    private OptionSpec.Builder option() {
        return OptionSpec.builder(flag.split("\\|", -1)).description(help).userObject(this);
    }

    private PositionalParamSpec.Builder operand(String index) {
        return PositionalParamSpec.builder()
                .index(index)
                .paramLabel(label)
                .description(help)
                .userObject(this);
    }

    void put(ArgSpec matched, ObjectNode arguments) {
        switch (form) {
            case ON, OFF -> arguments.put(key, matched.<Boolean>getValue() == (form == Form.ON));
            case NUMBER -> arguments.put(key, matched.<Integer>getValue());
            case TEXTS, OPERANDS -> Arrays.stream(matched.<String[]>getValue()).forEach(arguments.putArray(key)::add);
            default -> arguments.put(key, matched.<String>getValue());
        }
    }
}
