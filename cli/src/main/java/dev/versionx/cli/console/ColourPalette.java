package dev.versionx.cli.console;

import dev.versionx.host.Context;
import dev.versionx.tools.view.StyledText;
import java.util.List;

/** Whether one stream gets colours, and which. */
public record ColourPalette(boolean coloured) {
    public static ColourPalette of(Context context, boolean terminal) {
        if (context.variable("NO_COLOR").isPresent()) {
            return new ColourPalette(false);
        }
        boolean forced = !context.variable("CLICOLOR_FORCE").orElse("0").equals("0");
        boolean refused = context.variable("CLICOLOR").orElse("1").equals("0") || isDumb(context);
        return new ColourPalette(forced || (terminal && !refused));
    }

    public static boolean isDumb(Context context) {
        return context.variable("TERM").orElse("").equals("dumb");
    }

    String paint(StyledText report) {
        StringBuilder text = new StringBuilder();
        for (List<StyledText.Span> line : report.lines()) {
            line.forEach(span -> text.append(paint(span.style(), span.text())));
            text.append('\n');
        }
        return text.toString();
    }

    public String paint(StyledText.Style style, String text) {
        String code = switch (style) {
            case PLAIN -> "";
            case HEADING -> "1";
            case DIM -> "2";
            case REMOVED -> "31";
            case ADDED -> "32";
            case WARNING -> "33";
        };
        return coloured && !code.isEmpty() && !text.isEmpty() ? "\033[" + code + "m" + text + "\033[0m" : text;
    }
}
