# Turns a page into a shell script that writes its files. A block that follows a line of just `NAME`: is that file.

/^`[^` ]+`:$/ { name = substr($0, 2, length($0) - 3); next }
/^```/ {
    if (name) print inside ? "END_OF_FILE" : "cat >" name " <<'END_OF_FILE'"
    if (inside) name = ""
    inside = !inside
    next
}
inside && name { print }
