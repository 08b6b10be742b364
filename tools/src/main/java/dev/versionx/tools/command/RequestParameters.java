package dev.versionx.tools.command;

import static dev.versionx.tools.command.CommandParameter.operand;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.RecordField;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.Wording;
import dev.versionx.tools.command.CommandParameter.Form;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Derives a command's flags and operands from the fields of a request record, as the tool's schema is derived. */
final class RequestParameters {
    private static final CommandParameter PLAN = operand(
            Form.OPERAND,
            "FILE|-|ID",
            CommandParameter.SOURCE,
            "A plan's file, standard input, or the start of a stored plan's id.");

    private static final CommandParameter PLAN_ONLY = new CommandParameter(
            Form.ON, "--plan", "", CommandParameter.PLAN_ONLY, "Only print the plan: a diff on a terminal, else JSON.");

    private RequestParameters() {}

    /** A request with a {@code ttl} makes a plan, and so gets {@code --plan}. One operand gives {@code plan} or {@code plan_id}. */
    static List<CommandParameter> of(Class<?> request) {
        List<CommandParameter> parameters = new ArrayList<>();
        RecordComponent[] components = request.getRecordComponents();
        List<RecordField> fields = RecordField.of(request);
        for (int i = 0; i < components.length; i++) {
            if (fields.get(i).name().equals("ttl")) {
                parameters.add(PLAN_ONLY);
            } else if (components[i].getType() == JsonNode.class) {
                parameters.removeIf(earlier -> earlier.key().equals("plan_id"));
            }
            parameters.add(of(components[i], fields.get(i)));
        }
        return parameters;
    }

    private static CommandParameter of(RecordComponent component, RecordField field) {
        Class<?> type = component.getType();
        boolean many = type == List.class || type == Map.class;
        Operand operand = component.getAnnotation(Operand.class);
        if (operand != null) {
            return operand(
                    many
                            ? Form.OPERANDS
                            : field.required() || operand.required() ? Form.OPERAND : Form.OPTIONAL_OPERAND,
                    operand.value(),
                    type == JsonNode.class ? CommandParameter.SOURCE : field.name(),
                    help(component, operand.help()));
        } else if (type == JsonNode.class) {
            return PLAN;
        }
        Flag flag = component.getAnnotation(Flag.class);
        boolean negated = flag != null && flag.negated();
        String names = flag != null && !flag.names().isEmpty()
                ? flag.names()
                : (negated ? "--no-" : "--") + field.name().replace('_', '-');
        String help = help(component, flag == null ? "" : flag.help());
        if (type == Boolean.class) {
            return new CommandParameter(negated ? Form.OFF : Form.ON, names, "", field.name(), help);
        }
        return new CommandParameter(
                many ? Form.TEXTS : type == Integer.class ? Form.NUMBER : Form.TEXT,
                names,
                flag != null && !flag.value().isEmpty() ? flag.value() : label(type, field.name()),
                field.name(),
                help + (many ? " May be repeated." : field.required() ? " Required." : ""));
    }

    private static String label(Class<?> type, String name) {
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .map(constant -> Wording.id((Enum<?>) constant))
                    .collect(Collectors.joining("|"));
        }
        return type == TimeSpan.class ? "TIME" : type == Integer.class ? "N" : name.toUpperCase(Locale.ROOT);
    }

    /** The schema describes a switch that is on by default as "false: …", which is what its {@code --no-} flag does. */
    private static String help(RecordComponent component, String own) {
        if (!own.isEmpty()) {
            return own;
        }
        JsonPropertyDescription described = component.getAccessor().getAnnotation(JsonPropertyDescription.class);
        String text = described == null ? "" : described.value();
        return text.startsWith("false: ") ? Character.toUpperCase(text.charAt(7)) + text.substring(8) : text;
    }
}
