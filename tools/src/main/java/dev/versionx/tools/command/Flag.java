package dev.versionx.tools.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Adjusts the flag of a request's field. With no annotation, {@code minAge} is {@code --min-age}, and has the schema's description. */
@Retention(RetentionPolicy.RUNTIME)
@java.lang.annotation.Target(ElementType.RECORD_COMPONENT)
public @interface Flag {
    /** What the help calls the value. By default an enum's values, TIME, N, or the field's name. */
    String value() default "";

    /** Every spelling, as in {@code -f|--force}. */
    String names() default "";

    /** For a switch that is on by default: {@code --no-NAME} clears it. */
    boolean negated() default false;

    /** Only where the schema's description, which is kept short for agents, would not do. */
    String help() default "";
}
