{#- Fails for each key that more than one row has. -#}
{% test grain(model, columns) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    group by {{ columns | join(', ') }}
    having count(*) > 1
{% endtest %}


{#- For a model whose rows have no key. Fails for each group of rows that disagree on the column named by `of`. -#}
{% test one_value(model, columns, of) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    group by {{ columns | join(', ') }}
    having count(distinct {{ of }}) > 1
{% endtest %}
