package dev.versionx.tools.command;

/**
 * A flag or an operand. Its {@code key} is the name of the operation's argument that it gives. A key that starts with an
 * underscore is for the command line itself. A flag with a short form is written {@code -g|--global}.
 */
public record CommandParameter(Form form, String flag, String label, String key, String help) {
    /** The key of {@code --plan}. */
    public static final String PLAN_ONLY = "plan_only";

    /** The key of an operand that becomes {@code plan} or {@code plan_id}. */
    public static final String SOURCE = "source";

    /** The key of {@code --format}, whose label lists its values. */
    public static final String FORMAT = "format";

    public enum Form {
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

    /** {@code --print} sets {@code print}, and {@code --no-auth} clears {@code auth}. */
    public static CommandParameter flag(String flag, String help) {
        return new CommandParameter(flag.startsWith("--no-") ? Form.OFF : Form.ON, flag, "", keyOf(flag), help);
    }

    /** A switch that no operation is given: {@code --web} sets {@code _web}. */
    public static CommandParameter local(String flag, String help) {
        return new CommandParameter(Form.ON, flag, "", "_".concat(keyOf(flag)), help);
    }

    public static CommandParameter text(String flag, String label, String help) {
        return new CommandParameter(Form.TEXT, flag, label, keyOf(flag), help);
    }

    public static CommandParameter number(String flag, String help) {
        return new CommandParameter(Form.NUMBER, flag, "N", keyOf(flag), help);
    }

    public static CommandParameter operand(Form form, String label, String key, String help) {
        return new CommandParameter(form, "", label, key, help);
    }

    private static String keyOf(String flag) {
        return flag.substring(flag.startsWith("--no-") ? 5 : flag.indexOf("--") + 2)
                .replace('-', '_');
    }
}
